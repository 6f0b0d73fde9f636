import { PRE_AUTHORIZED_GRANT } from "../../core/openid4vci/offer.js";
import type { GrantRefusal } from "../../core/openid4vci/profile.js";
import { redeemCode, TOKEN_LIFETIME } from "../offers/redeem.js";
import type { Store } from "../store/store.js";
import { answer, readForm, refusal } from "./messages.js";

const DESCRIPTIONS: Record<GrantRefusal, string> = {
  wrong_tx_code: "The transaction code is wrong",
  unknown: "The pre-authorized code is not known",
  used: "The pre-authorized code has been used",
  expired: "The pre-authorized code has expired",
  locked: "The transaction code was wrong too often",
  revoked: "The offer has been withdrawn",
};

/** OpenID4VCI 1.0, section 6. */
export async function tokenEndpoint(store: Store, request: Request): Promise<Response> {
  const form = await readForm(request);
  if (!form) return refusal("invalid_request", "Send a form of at most 16 kB with each parameter once");
  const [grant, code] = [form.get("grant_type"), form.get("pre-authorized_code")];
  const resumeKey = form.get("ewallet_resume_key");
  if (!grant) return refusal("invalid_request", "grant_type is missing");
  if (grant !== PRE_AUTHORIZED_GRANT) return refusal("unsupported_grant_type", `Use ${PRE_AUTHORIZED_GRANT}`);
  if (!code) return refusal("invalid_request", "pre-authorized_code is missing");
  if (resumeKey !== undefined && !/^[\w-]{43}$/.test(resumeKey)) {
    return refusal("invalid_request", "ewallet_resume_key must be 32 bytes in base64url");
  }

  const result = await redeemCode(store, { code, txCode: form.get("tx_code"), resumeKey });
  if ("misuse" in result) return refusal("invalid_request", result.misuse);
  if ("refusal" in result) {
    const detail = { ewallet_reason: result.refusal, ewallet_attempts_left: result.attemptsLeft };
    return refusal("invalid_grant", DESCRIPTIONS[result.refusal], detail);
  }
  return answer({ access_token: result.accessToken, token_type: "Bearer", expires_in: TOKEN_LIFETIME });
}
