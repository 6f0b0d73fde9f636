import { EWalletError } from "../../core/errors.js";
import { downloadJson, type Network } from "../../core/issuer/download.js";
import { OFFER_SCHEME, parseCredentialOffer, type CredentialOffer } from "../../core/openid4vci/offer.js";

const MAX_OFFER_BYTES = 16_384;

/** `address`, if it is on `origin`. A page must not be able to aim the wallet at anyone else. */
export function onOrigin(address: string, origin: string): string {
  // The prefix also rules out blob: addresses and user names, which share the origin.
  const href = URL.canParse(address) ? new URL(address).href : "";
  if (href.startsWith(`${origin}/`)) return href;
  throw new EWalletError("ORIGIN_MISMATCH", "The offer points to an address outside the page's origin");
}

async function followLink(link: string, origin: string, network: Network): Promise<unknown> {
  if (link.length > MAX_OFFER_BYTES || !link.startsWith(OFFER_SCHEME)) {
    throw new EWalletError("INVALID_OFFER", `An offer is an object or an ${OFFER_SCHEME}// link`);
  }
  const query = new URLSearchParams(link.slice(link.indexOf("?") + 1));
  const [byValue, byReference] = [query.get("credential_offer"), query.get("credential_offer_uri")];
  if (byValue === null && byReference !== null) {
    return downloadJson(network, onOrigin(byReference, origin), MAX_OFFER_BYTES);
  }
  try {
    if (byValue !== null && byReference === null) return JSON.parse(byValue);
  } catch {
    // Reported below, like a missing offer.
  }
  throw new EWalletError("INVALID_OFFER", "The link must hold one credential_offer or credential_offer_uri");
}

export async function readOffer(value: unknown, origin: string, network: Network): Promise<CredentialOffer> {
  const offer = parseCredentialOffer(
    typeof value === "string" ? await followLink(value, origin, network) : value,
  );
  if (offer.credential_issuer === origin) return offer;
  throw new EWalletError("ORIGIN_MISMATCH", "The offer is from another origin than the page");
}
