import { EWalletError } from "../../core/errors.js";
import { hashJson } from "../../core/korzent/receipt.js";
import type { TrustRoot } from "../../core/korzent/trust-roots.js";
import { verifyReceipt } from "../../core/korzent/verify.js";
import { isTimestamp } from "../../core/ledger/timestamp.js";
import { nativeEd25519 } from "../native-ed25519.js";
import type { AuditRecord, Batch, Tally } from "./batch.js";

type ReceiptRecord = Exclude<AuditRecord, Tally>;

/** Whether the readable values are the ones that were signed, since reports count by them. */
function describesReceipt(record: ReceiptRecord, documents: Batch["documents"]): boolean {
  if (record.kind === "EXECUTION") {
    const { receipt, payload, result } = record;
    return (
      receipt.payload_hash === hashJson(payload) &&
      receipt.intent_hash === receipt.payload_hash &&
      receipt.result_hash === hashJson(result)
    );
  }
  const { receipt, inputs } = record;
  if (receipt.inputs_snapshot_hash !== hashJson(inputs)) return false;
  if ((receipt.decision === "ALLOW") !== (inputs.reason === "VALID")) return false;
  if (record.kind === "ATTEMPT") return true;
  const policy = documents[receipt.policy_pack_hash] as { policyId?: unknown; version?: unknown } | undefined;
  return (
    receipt.intent_hash === hashJson(record.intent) &&
    receipt.epoch_hash in documents &&
    policy?.policyId === record.intent.policyId &&
    policy.version === record.intent.policyVersion
  );
}

/** Throws the first fault of a batch that should start at record `first`. */
export function checkBatch(batch: Batch, first: number, trustRoots: readonly TrustRoot[]): void {
  if (batch.first !== first) {
    throw new EWalletError("RECORDS_MISSING", `The batch starts at record ${batch.first}, not at ${first}`);
  }
  for (const [hash, document] of Object.entries(batch.documents)) {
    if (hashJson(document) !== hash)
      throw new EWalletError("RECORD_MISMATCH", `The document ${hash} has another hash`);
  }
  for (const [index, record] of batch.records.entries()) {
    if (record.kind === "TALLY") continue;
    const parent = record.kind === "EXECUTION" ? record.parent : undefined;
    const verdict = verifyReceipt(record.receipt, trustRoots, { parent, driver: "", ed25519: nativeEd25519 });
    const place = `Record ${first + index}`;
    if (!verdict.valid)
      throw new EWalletError("INVALID_RECEIPT", `${place}: ${verdict.code}: ${verdict.message}`);
    if (
      verdict.kind !== record.kind ||
      !isTimestamp(record.receipt.timestamp_utc) ||
      !describesReceipt(record, batch.documents)
    ) {
      throw new EWalletError("RECORD_MISMATCH", `${place} does not describe its receipt`);
    }
  }
}
