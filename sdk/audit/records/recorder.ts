/** Turns a verifier's decisions into signed records in the journal. */
import { createHash, randomBytes } from "node:crypto";
import * as v from "valibot";
import { DAY } from "../../core/calendar.js";
import { EWalletError } from "../../core/errors.js";
import { canonicalJson } from "../../core/json/canonical.js";
import { readJson } from "../../core/json/read.js";
import type {
  Attempt,
  DecisionLog,
  Evaluation,
  Execution,
  Recorded,
} from "../../core/korzent/decision-log.js";
import {
  createAttemptReceipt,
  createEvaluationReceipt,
  createExecutionReceipt,
  type ReceiptSigner,
} from "../../core/korzent/produce.js";
import { DENY_CODES } from "../../core/korzent/receipt.js";
import type { TrustRoot } from "../../core/korzent/trust-roots.js";
import { verifyReceipt } from "../../core/korzent/verify.js";
import { parseAs, textMatching } from "../../core/parse.js";
import { admitDenial } from "../journal/allowance.js";
import type { Connection } from "../journal/database.js";
import { enqueue } from "../journal/queue.js";
import { Intent, Name, Reason, type EvaluationRecord } from "./batch.js";
import { readTicket, writeTicket } from "./ticket.js";

/** Longer than any session, which ends with its proof after at most 72 hours. */
const TICKET_SECONDS = 4 * DAY;
const DOCUMENT_LIMITS = { maxBytes: 65_536, maxDepth: 32 };

const Action = textMatching(/^[\w.:-]{1,64}$/, "1 to 64 letters, digits or _.:-");
const AttemptJson = v.object({
  reason: v.pipe(Reason, v.notValue("VALID")),
  denyCode: v.picklist(DENY_CODES),
  policyId: v.nullish(Name, null),
});

export interface RecorderContext {
  db: Connection;
  write: <T>(work: () => T) => Promise<T>;
  signer: ReceiptSigner;
  trustRoots: readonly TrustRoot[];
  now: () => number;
  denialsPerHour: () => number;
}

/** Without it, two equal decisions in one second would be one and the same receipt. */
function newSalt(): string {
  return randomBytes(16).toString("base64url");
}

/** A value's hash and text. What the ledger could not hold is refused now, before it can block a batch. */
function documentOf(value: object): [hash: string, json: string] {
  const json = canonicalJson(value);
  canonicalJson(readJson(json, DOCUMENT_LIMITS), "ledger");
  return [`sha256:${createHash("sha256").update(json).digest("hex")}`, json];
}

export function forgetExecutions(db: Connection, now: number): void {
  db.run("DELETE FROM executed WHERE time < ?", now - TICKET_SECONDS - DAY);
}

export function createRecorder({
  db,
  write,
  signer,
  trustRoots,
  now,
  denialsPerHour,
}: RecorderContext): DecisionLog {
  async function recordEvaluation({ policy, reason, epoch }: Evaluation): Promise<Recorded> {
    const time = now();
    const intent = parseAs(
      Intent,
      { policyId: policy.policyId, policyVersion: policy.version },
      "INVALID_RECORD",
      "Evaluation",
    );
    const inputs = { reason: parseAs(Reason, reason, "INVALID_RECORD", "The reason"), salt: newSalt() };
    // The fields that the envelope's policyHash covers, so that the two hashes are the same.
    const [policyPackHash, policyJson] = documentOf({
      ...policy,
      signature: undefined,
      status: undefined,
      deprecatedAt: undefined,
    });
    const [epochHash, epochJson] = documentOf(epoch);
    const decision = reason === "VALID" ? "ALLOW" : "DENY";
    return write(() => {
      const denial = { kind: "EVALUATION", reason, policyId: intent.policyId, time } as const;
      if (decision === "DENY" && !admitDenial(db, denial, denialsPerHour())) return {};
      const receipt = createEvaluationReceipt(
        { decision, intent, inputs, policyPackHash, epochHash, time },
        signer,
      );
      const record: EvaluationRecord = { kind: "EVALUATION", receipt, intent, inputs };
      enqueue(db, record, { [policyPackHash]: policyJson, [epochHash]: epochJson });
      return { receiptId: receipt.receipt_id, ...(decision === "ALLOW" && { ticket: writeTicket(record) }) };
    });
  }

  async function recordAttempt(attempt: Attempt): Promise<Recorded> {
    const time = now();
    const { reason, denyCode, policyId } = parseAs(AttemptJson, attempt, "INVALID_RECORD", "Attempt");
    return write(() => {
      if (!admitDenial(db, { kind: "ATTEMPT", reason, policyId, time }, denialsPerHour())) return {};
      const inputs = { reason, policyId, salt: newSalt() };
      const receipt = createAttemptReceipt({ denyCode, inputs, time }, signer);
      enqueue(db, { kind: "ATTEMPT", receipt, inputs });
      return { receiptId: receipt.receipt_id };
    });
  }

  async function recordExecution({ ticket, action = "guard" }: Execution): Promise<Recorded> {
    const time = now();
    const driver = parseAs(Action, action, "INVALID_RECORD", "The action");
    const { time: allowedAt, intent: payload, receipt: parent } = readTicket(ticket);
    if (time - allowedAt > TICKET_SECONDS) throw new EWalletError("INVALID_TICKET", "The ticket has expired");
    const verdict = verifyReceipt(parent, trustRoots, { ed25519: signer.ed25519 });
    if (!verdict.valid)
      throw new EWalletError("INVALID_TICKET", `The ticket is not a trusted ALLOW: ${verdict.code}`);
    if (wasExecuted(db, allowedAt, parent.receipt_id)) return {};
    return write(() => {
      if (db.run("INSERT OR IGNORE INTO executed VALUES (?, ?)", allowedAt, parent.receipt_id) === 0)
        return {};
      const result = { outcome: "admitted" } as const;
      const receipt = createExecutionReceipt(parent, { driver, payload, result, time }, signer);
      enqueue(db, { kind: "EXECUTION", receipt, payload, result, parent });
      return { receiptId: receipt.receipt_id };
    });
  }

  return { recordEvaluation, recordAttempt, recordExecution };
}

/** A shortcut past the write lock. If the read fails, the write decides. */
function wasExecuted(db: Connection, time: number, parent: string): boolean {
  try {
    return db.all("SELECT 1 FROM executed WHERE time = ? AND parent = ?", time, parent).length > 0;
  } catch {
    return false;
  }
}
