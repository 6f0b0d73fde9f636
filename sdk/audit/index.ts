export { parseTrustRoots, type TrustRoot } from "../core/korzent/trust-roots.js";
export { checkpointLedger } from "./ledger/checkpoint.js";
export type { LedgerLocation } from "./ledger/location.js";
export { reportLedger, type AuditReport, type Counts, type ReportOptions } from "./ledger/report.js";
export { verifyLedger, type ChainState, type VerifyLedgerOptions } from "./ledger/verify.js";
export type { AuditTrailOptions } from "./options.js";
export { openAuditTrail, type AuditTrail } from "./trail.js";
