import { DAY } from "../../core/calendar.js";
import { signCredential, type Credential } from "../../core/credential/credential.js";
import { activeKey, privateKeyOf } from "../keys/credential-keys.js";
import { drawStatusIndex } from "../keys/status-index.js";
import { findSchema } from "../schemas.js";
import { readSettings } from "../settings.js";
import { derive, seal } from "../store/seal.js";
import { eraseSecret, keepSecret, readSecret } from "../store/secrets.js";
import type { Store } from "../store/store.js";
import { claimsKeyOf } from "./codes.js";
import { LAST_MIDNIGHT } from "./place.js";
import { endOffers } from "./revoke.js";
import { stateAt, type OfferRow } from "./row.js";

/** How long a wallet that never got its credential can come back for it. */
const RESEND_WINDOW = 7 * DAY;
/** A wallet whose clock is a little behind must not find a new credential not yet valid. */
const CLOCK_MARGIN = 3600;

const midnightBefore = (seconds: number): number => seconds - (seconds % DAY);

/** The issuer keeps only a hash of the token, so it cannot itself open what this key seals. */
const resendKey = ({ root }: Store, accessToken: string): Buffer =>
  derive(root.storage, "resend", accessToken);

function sign(store: Store, row: OfferRow, accessToken: string, holderCommitment: string): Credential {
  const { db } = store;
  const now = store.now();
  const { origin, credentialLifetime } = readSettings(store);
  const key = activeKey(store);
  const start = Math.max(now, row.notBefore ?? 0);
  const content = {
    schema: findSchema(store, row.schemaId),
    claims: JSON.parse(readSecret(db, row.secretId, claimsKeyOf(store, row.seed))),
    holderCommitment,
    notBefore: row.notBefore ?? midnightBefore(Math.max(now - CLOCK_MARGIN, 0)),
    expiresAt: row.expiresAt ?? Math.min(midnightBefore(start + credentialLifetime), LAST_MIDNIGHT),
    statusIndex: drawStatusIndex(store),
  };
  const credential = signCredential(origin, content, privateKeyOf(store, key));

  // One live credential a reference, or its holder could have two pseudonyms at a site. A renewal that
  // is not good yet must spare the credential in use.
  const earlier = db.all<OfferRow>(
    `SELECT * FROM offers WHERE reference = ?1 AND schemaId = ?2 AND state IN ('issued', 'collected')
       AND expiresAt > ?3 AND (?4 <= ?3 OR notBefore > ?3)`,
    ...[row.reference, row.schemaId, now, start],
  );
  endOffers(store, earlier, "replaced");

  eraseSecret(db, row.secretId);
  const secretId = keepSecret(db, seal(resendKey(store, accessToken), JSON.stringify(credential)));
  db.run(
    `UPDATE offers SET state = 'issued', secretId = ?, closesAt = ?, expiresAt = ?, keyId = ?, statusIndex = ?
     WHERE id = ?`,
    ...[secretId, now + RESEND_WINDOW, content.expiresAt, key.keyId, content.statusIndex, row.id],
  );
  return credential;
}

/**
 * The one credential of a redeemed offer: signed at the first request, and repeated for the same holder
 * commitment alone. Call it inside a transaction.
 */
export function issueCredential(
  store: Store,
  row: OfferRow,
  accessToken: string,
  holderCommitment: string,
): Credential | undefined {
  const state = stateAt(row, store.now());
  if ((row.expiresAt ?? Infinity) <= store.now()) return undefined;
  if (state === "redeemed") return sign(store, row, accessToken, holderCommitment);
  if (state !== "issued") return undefined;
  const credential: Credential = JSON.parse(
    readSecret(store.db, row.secretId, resendKey(store, accessToken)),
  );
  return credential.holderCommitment === holderCommitment ? credential : undefined;
}
