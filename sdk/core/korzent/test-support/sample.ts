import { createHash, sign } from "node:crypto";
import canonicalize from "canonicalize";
import { privateKeyToPem, publicKeyOf } from "../../zlar/keys.js";
import { createAttemptReceipt, createEvaluationReceipt, createExecutionReceipt } from "../produce.js";
import { hashJson } from "../receipt.js";

export const signer = { trustRootId: "root", signingKeyId: "k1", privateKey: new Uint8Array(32).fill(7) };
export const roots = [{ trustRootId: "root", signingKeyId: "k1", publicKey: publicKeyOf(signer.privateKey) }];
export const time = 1_800_000_000;

const facts = {
  intent: { buy: "wine" },
  inputs: {},
  policyPackHash: hashJson("policy"),
  epochHash: hashJson("epoch"),
  time,
};
export const allow = createEvaluationReceipt({ ...facts, decision: "ALLOW" }, signer);
export const deny = createEvaluationReceipt({ ...facts, decision: "DENY" }, signer);
export const attempt = createAttemptReceipt(
  { denyCode: "POLICY_MISSING", denyMessage: "no policy", inputs: {}, time },
  signer,
);
export const execution = createExecutionReceipt(
  allow,
  { driver: "shop", payload: 1, result: 2, time },
  signer,
);

/** Sections 4.5 and 4.6 without our code, so that a receipt can break one rule and still be signed. */
export function resigned(receipt: object, changes: object = {}) {
  const digest = (value: object) => createHash("sha256").update(canonicalize(value)!).digest();
  const body = JSON.parse(
    JSON.stringify({ ...receipt, ...changes, receipt_id: undefined, signature: undefined }),
  );
  const unsigned = { ...body, receipt_id: `sha256:${digest(body).toString("hex")}` };
  return {
    ...unsigned,
    signature: sign(null, digest(unsigned), privateKeyToPem(signer.privateKey)).toString("base64url"),
  };
}
