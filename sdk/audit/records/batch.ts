/** The payload of a ledger entry: receipts, each beside the values that its hashes stand for. */
import * as v from "valibot";
import { isPlainObject } from "../../core/json/canonical.js";
import type { AttemptReceipt, EvaluationReceipt, ExecutionReceipt } from "../../core/korzent/receipt.js";
import { FormatVersion, HashRef, integerBetween, parseAs, textMatching } from "../../core/parse.js";
import { isTimestamp } from "../../core/ledger/timestamp.js";

export const BATCH_TYPE = "application/vnd.ewallet.receipts+json";

// No field of a record takes free text, so none can carry a name, an address or a URL.
export const Reason = textMatching(/^[A-Z][A-Z0-9_]{0,63}$/, "a reason code such as INVALID_PROOF");
export const Name = textMatching(/^[a-zA-Z][\w.-]{0,63}$/, "a letter, then up to 63 letters, digits or _.-");
export const Intent = v.strictObject({
  policyId: Name,
  policyVersion: textMatching(/^[\w.+-]{1,64}$/, "a version"),
});
const Salt = textMatching(/^[\w-]{22}$/, "16 bytes in base64url");
const Count = integerBetween(1, Number.MAX_SAFE_INTEGER);

const EvaluationJson = v.strictObject({
  kind: v.literal("EVALUATION"),
  receipt: v.custom<EvaluationReceipt>(isPlainObject),
  intent: Intent,
  inputs: v.strictObject({ reason: Reason, salt: Salt }),
});

const AttemptJson = v.strictObject({
  kind: v.literal("ATTEMPT"),
  receipt: v.custom<AttemptReceipt>(isPlainObject),
  inputs: v.strictObject({ reason: Reason, policyId: v.nullable(Name), salt: Salt }),
});

const ExecutionJson = v.strictObject({
  kind: v.literal("EXECUTION"),
  receipt: v.custom<ExecutionReceipt>(isPlainObject),
  payload: Intent,
  result: v.strictObject({ outcome: v.literal("admitted") }),
  /** Repeated here, since another server's ledger may hold it, and so that verifying needs no index. */
  parent: v.custom<EvaluationReceipt>(isPlainObject),
});

const TallyJson = v.strictObject({
  kind: v.literal("TALLY"),
  of: v.picklist(["EVALUATION", "ATTEMPT"]),
  hour: v.pipe(textMatching(/T\d\d:00:00Z$/, "a whole hour"), v.check(isTimestamp, "must be a time")),
  reason: Reason,
  policyId: v.nullable(Name),
  count: Count,
});

const BatchJson = v.strictObject({
  version: FormatVersion,
  /** The number of the first record. Records are numbered from 1, without gaps, across batches. */
  first: Count,
  records: v.array(v.variant("kind", [EvaluationJson, AttemptJson, ExecutionJson, TallyJson])),
  /** The policies and epochs that the evaluations name, by hash. */
  documents: v.record(HashRef, v.unknown()),
});

export type EvaluationRecord = v.InferOutput<typeof EvaluationJson>;
export type Tally = v.InferOutput<typeof TallyJson>;
export type Batch = v.InferOutput<typeof BatchJson>;
export type AuditRecord = Batch["records"][number];

/** Checks the form only; `checkBatch` checks the receipts. */
export function parseBatch(data: unknown): Batch {
  return parseAs(BatchJson, data, "MALFORMED_BATCH", "Batch");
}

/** The number of the last record of this batch or, if it is empty, of those before it. */
export function lastNumberOf({ first, records }: Batch): number {
  return first + records.length - 1;
}
