export type GateState = "ready" | "no-wallet" | "waiting" | "refused" | "verified";

/** Each state's icon, message and button. A slot can replace the last two. */
export const GATE_TEXT: Record<GateState, [icon: string, message: string, button: string]> = {
  ready: [
    "",
    "Your wallet shows what this site will learn, and shares nothing until you approve.",
    "Verify with EWallet",
  ],
  "no-wallet": [
    "i",
    "This check needs the EWallet browser extension. Add it, then reload this page.",
    "Reload",
  ],
  waiting: ["", "Answer the request in your wallet's window.", "Cancel"],
  refused: ["!", "The check could not be finished. Please try again in a moment.", "Try again"],
  verified: ["✓", "Verified. Thank you.", ""],
};

const RENEW = "Your credential is no longer valid. Ask its issuer for a new one.";
const TOO_SLOW = "The request ran out of time. Please try again.";
const MISCONFIGURED = "This check is not set up correctly. Please tell the site's owner.";

/** The refusals for which "try again in a moment" is the wrong advice. */
export const REFUSAL_TEXT: Record<string, string | undefined> = {
  USER_REJECTED: "You chose not to go on. Nothing was shared.",
  NO_CREDENTIAL: "Your wallet has no credential that passes this check.",
  TIMEOUT: TOO_SLOW,
  UNKNOWN_NONCE: TOO_SLOW,
  CLOCK_SKEW: "Your device's clock seems to be wrong. Set it right, then try again.",
  SESSION_MISMATCH: "This check needs cookies. Allow them for this site, then try again.",
  EXPIRED_CREDENTIAL: RENEW,
  RETIRED_KEY: RENEW,
  UNTRUSTED_ISSUER: "This site does not accept credentials from your issuer.",
  POLICY_BLOCKED: "This site has paused this check.",
  ORIGIN_MISMATCH: "This check works only in the tab in front, at the site's usual address.",
  UNKNOWN_POLICY: MISCONFIGURED,
  INVALID_REQUEST: MISCONFIGURED,
  INVALID_OPTIONS: MISCONFIGURED,
};
