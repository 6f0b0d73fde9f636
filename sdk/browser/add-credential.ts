import { limitsOf, type WaitOptions } from "./deadline.js";
import { askWallet, requireWallet } from "./wallet-channel.js";

/**
 * Offers the person a credential: an OpenID4VCI offer, or its `openid-credential-offer://` link.
 * Resolves once the wallet has stored it. Waits five minutes by default.
 */
export async function addCredential(offer: object | string, options: WaitOptions = {}): Promise<void> {
  const limits = limitsOf(options, 300_000);
  await requireWallet(options.signal);
  await askWallet(
    { type: "EWALLET_ADD_CREDENTIAL_REQUEST", offer, ...(options.timeout && { timeoutMs: limits.timeout }) },
    "EWALLET_ADD_CREDENTIAL_RESPONSE",
    limits,
  );
}
