import * as v from "valibot";
import { EWalletError } from "../../core/errors.js";
import { exchange, type Network } from "../../core/issuer/download.js";
import { readJson } from "../../core/json/read.js";
import { GRANT_REFUSALS, type GrantRefusal } from "../../core/openid4vci/profile.js";

const MAX_ANSWER_BYTES = 65_536;

const Refusal = v.object({
  error: v.pipe(v.string(), v.regex(/^\w{1,60}$/)),
  ewallet_reason: v.fallback(v.optional(v.picklist(GRANT_REFUSALS)), undefined),
  ewallet_attempts_left: v.fallback(v.optional(v.pipe(v.number(), v.integer(), v.minValue(1))), undefined),
});

/** The wallet's own words: an issuer's `error_description` is never shown. */
const ERRORS: Record<GrantRefusal, [code: string, message: string]> = {
  wrong_tx_code: ["WRONG_TX_CODE", "That code is not right."],
  unknown: ["INVALID_OFFER", "The issuer does not know this offer."],
  used: ["OFFER_USED", "This offer has already been used."],
  expired: ["OFFER_EXPIRED", "This offer has expired. Ask the issuer for a new one."],
  locked: ["OFFER_LOCKED", "The wrong code was entered too often. Ask the issuer for a new offer."],
  revoked: ["OFFER_REVOKED", "The issuer has withdrawn this offer."],
};

function errorOf(status: number, answer: unknown): EWalletError {
  if (status >= 500 || status === 429 || !v.is(Refusal, answer)) {
    return new EWalletError(
      "ISSUER_UNREACHABLE",
      `The issuer answered with status ${status}. Try again later.`,
    );
  }
  const { error, ewallet_reason: reason, ewallet_attempts_left: left } = v.parse(Refusal, answer);
  if (!reason) return new EWalletError("ISSUANCE_REFUSED", `The issuer refused the request (${error}).`);
  const [code, message] = ERRORS[reason];
  return new EWalletError(code, left ? `${message} ${left} ${left === 1 ? "try" : "tries"} left.` : message);
}

function jsonOrNothing(body: Uint8Array): unknown {
  try {
    return readJson(body, { maxBytes: MAX_ANSWER_BYTES });
  } catch {
    return undefined;
  }
}

/** Sends a form, or JSON under an access token, and gives the JSON of a successful answer. */
export async function post(
  network: Network,
  url: string,
  content: URLSearchParams | { json: object; accessToken: string },
): Promise<unknown> {
  const init: RequestInit =
    content instanceof URLSearchParams
      ? { body: content.toString(), headers: { "content-type": "application/x-www-form-urlencoded" } }
      : {
          body: JSON.stringify(content.json),
          headers: { "content-type": "application/json", authorization: `Bearer ${content.accessToken}` },
        };
  const { status, body } = await exchange(network, url, MAX_ANSWER_BYTES, { method: "POST", ...init });
  if (status >= 200 && status < 300) return jsonOrNothing(body);
  throw errorOf(status, jsonOrNothing(body));
}
