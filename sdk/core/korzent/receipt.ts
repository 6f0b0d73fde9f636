/** Korzent 1.0.0 receipts: their fields, and the hashes of sections 4.2 to 4.10. */
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";
import { canonicalJson } from "../json/canonical.js";

export const KORZENT_V1_SCHEMA_HASH =
  "sha256:103e0121f3f5b71b9a6a8489feb7159c0e99518f1bb0f5fbee6e1709ec16f40f";
export const KORZENT_PROTOCOL_ID = `korzent:1.0.0:${KORZENT_V1_SCHEMA_HASH}`;
export const ZERO_HASH = `sha256:${"0".repeat(64)}`;
export const PROTOCOL_FIELDS = {
  protocol: "korzent",
  protocol_version: "1.0.0",
  schema_hash: KORZENT_V1_SCHEMA_HASH,
} as const;

export const DENY_CODES = [
  "MISSING_ENV",
  "INVALID_REQUEST",
  "TRUST_ROOT_UNKNOWN",
  "SIGNING_KEY_UNKNOWN",
  "POLICY_MISSING",
  "EPOCH_MISSING",
  "INTERNAL_ERROR",
] as const;
export type DenyCode = (typeof DENY_CODES)[number];

export interface EvaluationReceipt {
  protocol: "korzent";
  protocol_version: "1.0.0";
  schema_hash: string;
  trust_root_id: string;
  signing_key_id: string;
  receipt_id: string;
  intent_hash: string;
  policy_pack_hash: string;
  inputs_snapshot_hash: string;
  epoch_hash: string;
  decision: "ALLOW" | "DENY";
  timestamp_utc: string;
  signature: string;
}

export interface AttemptReceipt extends EvaluationReceipt {
  decision: "DENY";
  deny_code: DenyCode;
  deny_message?: string;
}

export interface ExecutionReceipt extends EvaluationReceipt {
  decision: "ALLOW";
  parent_receipt_id: string;
  action_driver: string;
  payload_hash: string;
  result_hash: string;
}

export type Receipt = EvaluationReceipt | AttemptReceipt | ExecutionReceipt;
export type ReceiptKind = "EVALUATION" | "ATTEMPT" | "EXECUTION";

export const ATTEMPT_FIELDS = ["deny_code", "deny_message"];
export const EXECUTION_FIELDS = ["parent_receipt_id", "action_driver", "payload_hash", "result_hash"];

/** What an execution repeats from its parent: it may run only what was evaluated. */
export const INHERITED_FIELDS = [
  "intent_hash",
  "policy_pack_hash",
  "inputs_snapshot_hash",
  "epoch_hash",
] as const;

/** A receipt has no field for its kind, which shows in the fields that it adds. */
export function kindOf(receipt: object): ReceiptKind {
  if (EXECUTION_FIELDS.some((field) => field in receipt)) return "EXECUTION";
  return ATTEMPT_FIELDS.some((field) => field in receipt) ? "ATTEMPT" : "EVALUATION";
}

function digestOf(value: unknown): Uint8Array {
  return sha256(utf8ToBytes(canonicalJson(value)));
}

/** `sha256:` and the hash of a value's RFC 8785 form. */
export function hashJson(value: unknown): string {
  return `sha256:${bytesToHex(digestOf(value))}`;
}

export function receiptIdOf(receipt: object): string {
  return hashJson({ ...receipt, receipt_id: undefined, signature: undefined });
}

export function signedDigestOf(receipt: object): Uint8Array {
  return digestOf({ ...receipt, signature: undefined });
}

export function attemptIntentHash(denyCode: DenyCode, inputsSnapshotHash: string, driver: string): string {
  return hashJson({
    kind: "ATTEMPT",
    route: "/v1/actions/governed",
    deny_code: denyCode,
    inputs_snapshot_hash: inputsSnapshotHash,
    driver,
  });
}
