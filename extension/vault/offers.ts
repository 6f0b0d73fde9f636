import { generateHolderSecret } from "../../sdk/core/credential/credential.js";
import type { Network } from "../../sdk/core/issuer/download.js";
import { collectCredential } from "../../sdk/holder/issuance/collect.js";
import { previewOffer, type OfferPreview } from "../../sdk/holder/issuance/preview.js";
import { now } from "../clock.js";
import { decodeJson, encodeJson } from "./cipher.js";
import { storeCredentials } from "./credentials.js";
import { changeRecords, readRecord, type Vault } from "./vault.js";

const network: Network = { fetch: (url, init) => fetch(url, init) };

/** It needs no vault, so what the issuer sees before a click is the same locked or unlocked. */
export function preview({ offer, origin }: { offer: unknown; origin: string }): Promise<OfferPreview> {
  return previewOffer(offer, { pageOrigin: origin, network, now });
}

/** The secret is on the disk before the issuer hears of it: only the same one can finish a claim that was cut off. */
async function holderSecretFor(vault: Vault, id: string): Promise<string> {
  const stored = await readRecord(vault, id);
  if (stored) return (decodeJson(stored) as { holderSecret: string }).holderSecret;
  const holderSecret = generateHolderSecret();
  await changeRecords(vault, { put: [[id, encodeJson({ version: 1, holderSecret })]] });
  return holderSecret;
}

export async function acceptOffer(
  vault: Vault,
  { offer, txCode }: { offer: OfferPreview; txCode: string },
): Promise<void> {
  const id = `offer/${offer.offerId}`;
  await navigator.locks.request(id, async () => {
    const holderSecret = await holderSecretFor(vault, id);
    const { held, acknowledge } = await collectCredential(offer, { holderSecret, txCode, network, now });
    await storeCredentials(vault, [held], { remove: [id] });
    await acknowledge();
  });
}
