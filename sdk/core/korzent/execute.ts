import { createAttemptReceipt, createExecutionReceipt, type ReceiptSigner } from "./produce.js";
import { hashJson, type AttemptReceipt, type DenyCode, type ExecutionReceipt } from "./receipt.js";
import type { TrustRoot } from "./trust-roots.js";
import { verifyReceipt } from "./verify.js";

export interface GovernedAction<Result> {
  /** The evaluation receipt that is to authorize the action. */
  evaluation: unknown;
  /** When given, it must be the intent that was evaluated. */
  intent?: unknown;
  driver: string;
  payload: unknown;
  /** Its result is hashed into the receipt, so it must be JSON; nothing counts as null. */
  run: () => Result | Promise<Result>;
}

export interface Executor {
  signer: ReceiptSigner;
  trustRoots: readonly TrustRoot[];
  now: () => number;
}

export type ExecutionOutcome<Result> =
  | { executed: true; receipt: ExecutionReceipt; result: Result }
  | { executed: false; receipt: AttemptReceipt; error?: unknown };

/**
 * The executor of Korzent section 5.3. It runs the action only under a verified ALLOW and always gives
 * a receipt. It keeps no state, so refusing a second use of one evaluation is the caller's part.
 */
export async function executeGoverned<Result>(
  { evaluation, intent, driver, payload, run }: GovernedAction<Result>,
  { signer, trustRoots, now }: Executor,
): Promise<ExecutionOutcome<Result>> {
  const refuse = (denyCode: DenyCode, denyMessage: string): { executed: false; receipt: AttemptReceipt } => {
    const inputs = { parent_receipt_id: verdict.valid ? verdict.receipt.receipt_id : null };
    const known = verdict.valid && {
      policyPackHash: verdict.receipt.policy_pack_hash,
      epochHash: verdict.receipt.epoch_hash,
    };
    const facts = { denyCode, denyMessage, driver, inputs, time: now(), ...known };
    return { executed: false, receipt: createAttemptReceipt(facts, signer) };
  };

  const verdict = verifyReceipt(evaluation, trustRoots, { ed25519: signer.ed25519 });
  if (!verdict.valid) {
    const { code } = verdict;
    const denyCode =
      code === "TRUST_ROOT_UNKNOWN" || code === "SIGNING_KEY_UNKNOWN" ? code : "INVALID_REQUEST";
    return refuse(denyCode, `the evaluation receipt is invalid: ${code}`);
  }
  const parent = verdict.receipt;
  if (verdict.kind !== "EVALUATION" || parent.decision !== "ALLOW") {
    return refuse("INVALID_REQUEST", "the receipt is not an evaluation with decision ALLOW");
  }
  const receiptFor = (result: unknown): ExecutionReceipt =>
    createExecutionReceipt(parent, { driver, payload, result: result ?? null, time: now() }, signer);
  try {
    if (intent !== undefined && hashJson(intent) !== parent.intent_hash) {
      return refuse("INVALID_REQUEST", "another intent was evaluated");
    }
    // A rehearsal: an action must not run if its receipt could not be made afterwards.
    receiptFor(null);
  } catch (error) {
    return { ...refuse("INVALID_REQUEST", "the action cannot be described in a receipt"), error };
  }
  try {
    const result = await run();
    return { executed: true, receipt: receiptFor(result), result };
  } catch (error) {
    return { ...refuse("INTERNAL_ERROR", "the action failed or gave a result that is not JSON"), error };
  }
}
