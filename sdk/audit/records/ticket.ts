/** An ALLOW receipt in few enough bytes for a cookie: only what the rest can be computed from. */
import * as v from "valibot";
import { EWalletError } from "../../core/errors.js";
import { readJson } from "../../core/json/read.js";
import { unsignedEvaluation } from "../../core/korzent/produce.js";
import type { EvaluationReceipt } from "../../core/korzent/receipt.js";
import type { EvaluationRecord } from "./batch.js";

const MAX_TICKET_LENGTH = 2048;
const Text = v.string();
const TicketJson = v.strictTuple([v.literal(1), v.number(), Text, Text, Text, Text, Text, Text, Text, Text]);

export interface Ticket {
  time: number;
  intent: EvaluationRecord["intent"];
  /** Not yet verified. */
  receipt: EvaluationReceipt;
}

const shorten = (hash: string): string =>
  Buffer.from(hash.slice("sha256:".length), "hex").toString("base64url");
const restore = (short: string): string => `sha256:${Buffer.from(short, "base64url").toString("hex")}`;

export function writeTicket({ receipt, intent, inputs }: EvaluationRecord): string {
  const fields: v.InferOutput<typeof TicketJson> = [
    1,
    Date.parse(receipt.timestamp_utc) / 1000,
    receipt.trust_root_id,
    receipt.signing_key_id,
    intent.policyId,
    intent.policyVersion,
    shorten(receipt.policy_pack_hash),
    shorten(receipt.epoch_hash),
    inputs.salt,
    receipt.signature,
  ];
  return Buffer.from(JSON.stringify(fields)).toString("base64url");
}

export function readTicket(ticket: string): Ticket {
  try {
    const json = readJson(Buffer.from(ticket, "base64url"), { maxBytes: MAX_TICKET_LENGTH, maxDepth: 1 });
    const [, time, trustRootId, signingKeyId, policyId, policyVersion, policy, epoch, salt, signature] =
      v.parse(TicketJson, json);
    const intent = { policyId, policyVersion };
    const hashes = { policyPackHash: restore(policy), epochHash: restore(epoch) };
    const unsigned = unsignedEvaluation(
      { decision: "ALLOW", intent, inputs: { reason: "VALID", salt }, ...hashes, time },
      { trustRootId, signingKeyId },
    );
    return { time: Math.floor(time), intent, receipt: { ...unsigned, signature } as EvaluationReceipt };
  } catch {
    throw new EWalletError("INVALID_TICKET", "The ticket is malformed or from a newer release");
  }
}
