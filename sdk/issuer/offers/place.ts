import { randomBytes } from "node:crypto";
import type { Claims } from "../../core/credential/claims.js";
import { checkRoom } from "../keys/status-index.js";
import { seal } from "../store/seal.js";
import { eraseSecret, keepSecret, readSecret } from "../store/secrets.js";
import type { Store } from "../store/store.js";
import { claimsKeyOf, codeOf, hashOf, type OfferKey } from "./codes.js";
import { SELECT_RECORDS, statusOf, type RecordRow } from "./list.js";
import { closeOffer, type OfferRow } from "./row.js";

/** The latest expiry that a credential can hold. */
export const LAST_MIDNIGHT = Date.UTC(9999, 11, 31) / 1000;

/** One credential to offer, already checked against its schema. */
export interface Wanted {
  reference: string;
  claims: Claims;
  notBefore?: number;
  /** A midnight UTC. */
  expiresAt?: number;
}

export interface Terms {
  schemaId: string;
  offerLifetime: number;
  txCode?: boolean;
  /** Offer again to a reference that has a live credential, or has begun to collect one. */
  reissue?: boolean;
  /** Offer again to a reference that was revoked. */
  reinstate?: boolean;
}

export type Placement =
  | { outcome: "new" | "unchanged" | "updated"; offer: OfferKey }
  | { outcome: "collected" | "outdated" | "revoked" | "lapsed"; offer?: undefined };

/** A new offer with its cryptography done, so that a large import holds the write lock only briefly. */
export interface Draft {
  wanted: Wanted;
  seed: string;
  codeHash: string;
  sealed: string;
}

export function draftOffer(store: Store, wanted: Wanted): Draft {
  const seed = randomBytes(16).toString("base64url");
  const sealed = seal(claimsKeyOf(store, seed), JSON.stringify(wanted.claims));
  return { wanted, seed, codeHash: hashOf(codeOf(store, seed)), sealed };
}

function insert(store: Store, { wanted, seed, codeHash, sealed }: Draft, terms: Terms): Placement {
  const { reference, notBefore = null, expiresAt = null } = wanted;
  const closesAt = Math.min(store.now() + terms.offerLifetime, expiresAt ?? Infinity);
  const offer = { reference, schemaId: terms.schemaId, seed, needsTxCode: terms.txCode ? 1 : 0, closesAt };
  store.db.run(
    `INSERT INTO offers (state, reference, schemaId, seed, needsTxCode, closesAt,
       codeHash, createdAt, secretId, notBefore, expiresAt) VALUES ('offered', ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
    ...[reference, terms.schemaId, seed, offer.needsTxCode, closesAt],
    ...[codeHash, store.now(), keepSecret(store.db, sealed), notBefore, expiresAt],
  );
  return { outcome: "new", offer };
}

/** Brings a waiting offer in line with the register. Its link may be in the post, so that stays. */
function update(store: Store, row: OfferRow, wanted: Wanted, terms: Terms): Placement {
  const { db } = store;
  const { notBefore = null, expiresAt = null } = wanted;
  const [key, claims] = [claimsKeyOf(store, row.seed), JSON.stringify(wanted.claims)];
  // Leaving the option out of a later run must not strip a link of its code.
  const needsTxCode = terms.txCode && row.state === "offered" ? 1 : row.needsTxCode;
  const sameTerms =
    row.notBefore === notBefore && row.expiresAt === expiresAt && row.needsTxCode === needsTxCode;
  const { reference, schemaId, seed } = row;
  const closesAt = Math.min(row.closesAt, expiresAt ?? Infinity);
  const offer = { reference, schemaId, seed, needsTxCode, closesAt };
  if (sameTerms && readSecret(db, row.secretId, key) === claims) return { outcome: "unchanged", offer };

  eraseSecret(db, row.secretId);
  db.run(
    "UPDATE offers SET secretId = ?, notBefore = ?, expiresAt = ?, needsTxCode = ?, closesAt = ? WHERE id = ?",
    ...[keepSecret(db, seal(key, claims)), notBefore, expiresAt, needsTxCode, closesAt, row.id],
  );
  return { outcome: "updated", offer };
}

function place(store: Store, draft: Draft, terms: Terms): Placement {
  const { wanted } = draft;
  const now = store.now();
  const sql = `${SELECT_RECORDS} WHERE reference = ? AND schemaId = ? ORDER BY id DESC LIMIT 1`;
  const latest = store.db.get<RecordRow>(sql, wanted.reference, terms.schemaId);
  const status = latest && statusOf(latest, now);
  const waiting = status === "offered" ? latest : undefined;

  if (status === "revoked" && !terms.reinstate) return { outcome: "revoked" };
  const hasLapsed = (wanted.expiresAt ?? Infinity) <= now;
  if (status === "collected" && (!terms.reissue || hasLapsed)) {
    // The claims are gone, so the expiry is all that can be compared.
    return {
      outcome: (wanted.expiresAt ?? latest?.expiresAt) === latest?.expiresAt ? "collected" : "outdated",
    };
  }
  if (hasLapsed) {
    if (waiting) closeOffer(store, waiting, "expired");
    return { outcome: "lapsed" };
  }
  if (waiting?.state === "redeemed" && terms.reissue) closeOffer(store, waiting, "replaced");
  else if (waiting) return update(store, waiting, wanted, terms);
  return insert(store, draft, terms);
}

/** Makes each offer unless its reference has one already. Call it inside a transaction. */
export function placeOffers(store: Store, drafts: Draft[], terms: Terms, onEach?: () => void): Placement[] {
  const placements = drafts.map((draft) => (onEach?.(), place(store, draft, terms)));
  checkRoom(store, placements.filter(({ offer }) => offer).length);
  return placements;
}
