import { randomUUID } from "node:crypto";
import * as v from "valibot";
import { DAY, UnixTime } from "../../core/calendar.js";
import { parseClaims, type Claims } from "../../core/credential/claims.js";
import { EWalletError } from "../../core/errors.js";
import { displayText, integerBetween, parseAs } from "../../core/parse.js";
import { findSchema } from "../schemas.js";
import { MAX_OFFER_LIFETIME, readSettings } from "../settings.js";
import type { Store } from "../store/store.js";
import { describeOffer, type Offer } from "./codes.js";
import { draftOffer, placeOffers } from "./place.js";

export interface OfferOptions {
  /** The id of one of the issuer's schemas. */
  schema: string;
  claims: Claims;
  /** Your own name for this holder, by which you revoke. It is stored for good. Default: a random one. */
  reference?: string;
  /** Unix seconds, rounded down to a midnight UTC. Default: the issuer's `credentialLifetime`. */
  expiresAt?: number;
  /** Unix seconds. Default: good at once. */
  notBefore?: number;
  /** Also demand a six-digit code, which you send another way than the link. */
  txCode?: boolean;
  /** Seconds for which the offer works. Default: the issuer's `offerLifetime`. */
  offerLifetime?: number;
  /** Offer although the reference has a live credential, which is revoked when the new one is collected. */
  reissue?: boolean;
  /** Offer although the reference was revoked. */
  reinstate?: boolean;
}

export const Reference = v.pipe(displayText(128), v.normalize("NFC"));

const Options = v.strictObject({
  schema: v.string(),
  claims: v.unknown(),
  reference: v.optional(Reference, () => randomUUID()),
  expiresAt: v.optional(
    v.pipe(
      UnixTime,
      v.transform((seconds) => seconds - (seconds % DAY)),
    ),
  ),
  notBefore: v.optional(UnixTime),
  txCode: v.optional(v.boolean()),
  offerLifetime: v.optional(integerBetween(1, MAX_OFFER_LIFETIME)),
  reissue: v.optional(v.boolean()),
  reinstate: v.optional(v.boolean()),
});

const REFUSALS = {
  collected: ["ALREADY_ISSUED", "has a live credential; ask to reissue it"],
  outdated: ["ALREADY_ISSUED", "has a live credential with another expiry; ask to reissue it, or revoke it"],
  revoked: ["REFERENCE_REVOKED", "was revoked; ask to reinstate it"],
  lapsed: ["INVALID_OFFER", "would have expired already (expiry is rounded down to a midnight UTC)"],
} as const;

export async function createOffer(store: Store, options: OfferOptions): Promise<Offer> {
  const { reference, notBefore, expiresAt, ...given } = parseAs(Options, options, "INVALID_OFFER", "Offer");
  if (notBefore !== undefined && expiresAt !== undefined && notBefore >= expiresAt) {
    throw new EWalletError("INVALID_OFFER", "Offer: notBefore must come before expiresAt");
  }
  const settings = readSettings(store);
  const claims = parseClaims(findSchema(store, given.schema), given.claims);
  const draft = draftOffer(store, { reference, claims, notBefore, expiresAt });
  const terms = {
    ...given,
    schemaId: given.schema,
    offerLifetime: given.offerLifetime ?? settings.offerLifetime,
  };
  return store.db.write(() => {
    const [placement = { outcome: "lapsed" }] = placeOffers(store, [draft], terms);
    if (placement.offer) return describeOffer(store, settings.origin, placement.offer);
    const [code, message] = REFUSALS[placement.outcome];
    throw new EWalletError(code, `${reference} ${message}`);
  });
}
