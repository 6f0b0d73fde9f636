/** What a verifier needs of an audit trail. `openAuditTrail` of `ewallet-zk/audit` implements it. */
import type { PolicyDefinition } from "../policy/policy.js";
import type { DenyCode } from "./receipt.js";

/** An envelope was judged against a policy. Nothing here may come from the request. */
export interface Evaluation {
  /** The site's own definition. */
  policy: PolicyDefinition;
  /** A reason code. `VALID` is ALLOW and any other is DENY. */
  reason: string;
  /**
   * What the site trusted at the time, as JSON with integers only: issuers, key states, status lists.
   * It must be the same for every visitor, so never the issuer that this visitor used.
   */
  epoch: object;
}

/** A request could not be evaluated. */
export interface Attempt {
  reason: string;
  denyCode: DenyCode;
  /** Only the id of a policy that the site has. */
  policyId?: string | undefined;
}

/** The site is about to run the action that an ALLOW opened. */
export interface Execution {
  ticket: string;
  /** A constant such as `checkout`, never a URL. Default `guard`. */
  action?: string | undefined;
}

export interface Recorded {
  /** Absent when no new receipt was made: a denial past the hourly limit, or a repeated execution. */
  receiptId?: string;
  /** With ALLOW: base64url text to keep in the session for `recordExecution`. */
  ticket?: string;
}

/** Each call resolves once its record is on disk. If it rejects, the answer must be a denial. */
export interface DecisionLog {
  recordEvaluation(evaluation: Evaluation): Promise<Recorded>;
  recordAttempt(attempt: Attempt): Promise<Recorded>;
  /**
   * Only a ticket's first use makes a receipt, since receipts under one parent would link a person's
   * visits. Rejects with `INVALID_TICKET` when the person has to prove again.
   */
  recordExecution(execution: Execution): Promise<Recorded>;
}
