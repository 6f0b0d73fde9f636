import type { Network } from "../../sdk/core/issuer/download.js";
import { refreshHeldCredential } from "../../sdk/holder/held-credential.js";
import { isConsentOpen } from "../session/quiet.js";
import { listCredentials, storeCredentials } from "../vault/credentials.js";
import type { Vault } from "../vault/vault.js";

/** Asks for each address once, so an issuer cannot count its credentials here, and never while a consent is open. */
function discreetNetwork(): Network {
  const answers = new Map<string, Response>();
  return {
    async fetch(url, init) {
      if (await isConsentOpen()) throw new Error("A consent window is open");
      const answer = answers.get(url) ?? (await fetch(url, init));
      answers.set(url, answer);
      return answer.clone();
    },
  };
}

/** Takes every issuer's current keys and status list. Returns the origins of those that could not be read. */
export async function refreshCredentials(vault: Vault): Promise<string[]> {
  const network = discreetNetwork();
  const failed = new Set<string>();
  for (const { id, held } of (await listCredentials(vault)).credentials) {
    if (failed.has(held.issuer.issuer)) continue;
    try {
      await storeCredentials(vault, [await refreshHeldCredential(held, network)], { onlyWith: id });
    } catch {
      failed.add(held.issuer.issuer);
    }
  }
  return [...failed];
}
