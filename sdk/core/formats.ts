export { canonicalJson, type CanonicalProfile } from "./json/canonical.js";
export { readJsonFile } from "./json/file.js";
export { readJson, type JsonLimits } from "./json/read.js";
export {
  generateSigningKey,
  privateKeyFromPem,
  privateKeyToPem,
  publicKeyFromPem,
  publicKeyOf,
  publicKeyToPem,
} from "./zlar/keys.js";
export { signZlar, verifyZlar } from "./zlar/signature.js";

export { checkZpk1, packZpk1 } from "./zpk1/pack.js";
export { parseZpk1, type Zpk1, type Zpk1Options } from "./zpk1/string.js";

export type { DecisionLog } from "./korzent/decision-log.js";
export { executeGoverned, type ExecutionOutcome } from "./korzent/execute.js";
export { createAttemptReceipt, createEvaluationReceipt, type ReceiptSigner } from "./korzent/produce.js";
export {
  hashJson,
  KORZENT_PROTOCOL_ID,
  KORZENT_V1_SCHEMA_HASH,
  ZERO_HASH,
  type AttemptReceipt,
  type DenyCode,
  type EvaluationReceipt,
  type ExecutionReceipt,
  type Receipt,
} from "./korzent/receipt.js";
export { parseTrustRoots, type TrustRoot } from "./korzent/trust-roots.js";
export { verifyReceipt, type ReceiptVerdict } from "./korzent/verify.js";

export { didKeyOf } from "./ledger/did-key.js";
export { attestEntry, createEntry, entryIdOf, entrySha256Of, type LedgerEntry } from "./ledger/entry.js";
export { verifyEntry, type EntryVerdict } from "./ledger/verify.js";
