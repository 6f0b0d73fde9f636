import { base64urlnopad } from "@scure/base";
import { EWalletError } from "../errors.js";
import { toTimestamp } from "../ledger/timestamp.js";
import { portableEd25519, type Ed25519 } from "../zlar/ed25519.js";
import {
  attemptIntentHash,
  hashJson,
  PROTOCOL_FIELDS,
  receiptIdOf,
  signedDigestOf,
  ZERO_HASH,
  type AttemptReceipt,
  type DenyCode,
  type EvaluationReceipt,
  type ExecutionReceipt,
  type Receipt,
} from "./receipt.js";
import { shapeFault } from "./shape.js";

export interface ReceiptSigner {
  trustRootId: string;
  signingKeyId: string;
  privateKey: Uint8Array;
  ed25519?: Ed25519;
}

/** `intent` and `inputs` are JSON values, of which the receipt holds only the hashes. Times are Unix seconds. */
export interface EvaluationFacts {
  decision: "ALLOW" | "DENY";
  intent: unknown;
  inputs: unknown;
  policyPackHash: string;
  epochHash: string;
  time: number;
}

export interface AttemptFacts {
  denyCode: DenyCode;
  denyMessage?: string;
  inputs: unknown;
  driver?: string;
  /** ZERO_HASH when absent. */
  policyPackHash?: string;
  epochHash?: string;
  time: number;
}

export interface ExecutionFacts {
  driver: string;
  payload: unknown;
  result: unknown;
  time: number;
}

type Names = Pick<ReceiptSigner, "trustRootId" | "signingKeyId">;

function identified(fields: object, time: number, { trustRootId, signingKeyId }: Names): object {
  const body = {
    ...PROTOCOL_FIELDS,
    trust_root_id: trustRootId,
    signing_key_id: signingKeyId,
    timestamp_utc: toTimestamp(time),
    ...fields,
  };
  return { ...body, receipt_id: receiptIdOf(body) };
}

function signed<Kind extends Receipt>(
  unsigned: object,
  { privateKey, ed25519 = portableEd25519 }: ReceiptSigner,
): Kind {
  const signature = base64urlnopad.encode(ed25519.sign(signedDigestOf(unsigned), privateKey));
  const receipt = { ...unsigned, signature };
  const broken = shapeFault(receipt);
  if (broken) throw new EWalletError(broken.code, `Cannot make the receipt: ${broken.message}`);
  return receipt as Kind;
}

/** An evaluation receipt with all but its signature. */
export function unsignedEvaluation(facts: EvaluationFacts, names: Names): object {
  const fields = {
    decision: facts.decision,
    intent_hash: hashJson(facts.intent),
    inputs_snapshot_hash: hashJson(facts.inputs),
    policy_pack_hash: facts.policyPackHash,
    epoch_hash: facts.epochHash,
  };
  return identified(fields, facts.time, names);
}

export function createEvaluationReceipt(facts: EvaluationFacts, signer: ReceiptSigner): EvaluationReceipt {
  return signed(unsignedEvaluation(facts, signer), signer);
}

export function createAttemptReceipt(facts: AttemptFacts, signer: ReceiptSigner): AttemptReceipt {
  const inputsHash = hashJson(facts.inputs);
  const fields = {
    decision: "DENY",
    deny_code: facts.denyCode,
    ...(facts.denyMessage !== undefined && { deny_message: facts.denyMessage }),
    intent_hash: attemptIntentHash(facts.denyCode, inputsHash, facts.driver ?? ""),
    inputs_snapshot_hash: inputsHash,
    policy_pack_hash: facts.policyPackHash ?? ZERO_HASH,
    epoch_hash: facts.epochHash ?? ZERO_HASH,
  };
  return signed(identified(fields, facts.time, signer), signer);
}

/** The caller has verified `parent`; `executeGoverned` is the entry point that does so itself. */
export function createExecutionReceipt(
  parent: EvaluationReceipt,
  facts: ExecutionFacts,
  signer: ReceiptSigner,
): ExecutionReceipt {
  const fields = {
    decision: parent.decision,
    intent_hash: parent.intent_hash,
    inputs_snapshot_hash: parent.inputs_snapshot_hash,
    policy_pack_hash: parent.policy_pack_hash,
    epoch_hash: parent.epoch_hash,
    parent_receipt_id: parent.receipt_id,
    action_driver: facts.driver,
    payload_hash: hashJson(facts.payload),
    result_hash: hashJson(facts.result),
  };
  return signed(identified(fields, facts.time, signer), signer);
}
