import { eraseSecret } from "../store/secrets.js";
import type { Store } from "../store/store.js";

/**
 * offered -> redeemed (a wallet has the token) -> issued (signed) -> collected (the wallet has said so, or
 * has had its time to ask again). The other four states end an offer early.
 */
export type OfferState =
  "offered" | "redeemed" | "issued" | "collected" | "expired" | "locked" | "replaced" | "revoked";

export interface OfferRow {
  id: number;
  reference: string;
  schemaId: string;
  state: OfferState;
  /** With the storage key, it gives the offer's codes. */
  seed: string;
  needsTxCode: number;
  wrongGuesses: number;
  createdAt: number;
  /** When the secret is erased at the latest. */
  closesAt: number;
  /** The claims; once issued, the credential under a key that only the wallet's token gives. */
  secretId: number | null;
  tokenHash: string | null;
  tokenExpiresAt: number | null;
  notBefore: number | null;
  expiresAt: number | null;
  keyId: string | null;
  statusIndex: number | null;
}

export type OpenState = "offered" | "redeemed" | "issued";

export function isOpen(state: OfferState): state is OpenState {
  return state === "offered" || state === "redeemed" || state === "issued";
}

/** The state by the clock, whether or not a sweep has recorded it yet. */
export function stateAt({ state, closesAt }: OfferRow, now: number): OfferState {
  if (!isOpen(state) || now < closesAt) return state;
  return state === "issued" ? "collected" : "expired";
}

export function closeOffer({ db }: Store, row: OfferRow, state: OfferState): void {
  eraseSecret(db, row.secretId);
  db.run("UPDATE offers SET state = ?, secretId = NULL WHERE id = ?", state, row.id);
}

/** Erases what offers past their time still hold, a batch at a time so that others can write between. */
export async function sweepOffers(store: Store): Promise<void> {
  const sweepBatch = (): number => {
    // Also finishes for another process that found the log in use when it erased something.
    store.db.scrubLog();
    const now = store.now();
    const due = "SELECT * FROM offers WHERE secretId IS NOT NULL AND closesAt <= ? LIMIT 2000";
    const rows = store.db.all<OfferRow>(due, now);
    for (const row of rows) closeOffer(store, row, stateAt(row, now));
    return rows.length;
  };
  while ((await store.db.write(sweepBatch)) > 0) await new Promise(setImmediate);
}

/** An import trims a reference and makes its no-break spaces plain, so one pasted from the register needs the same. */
export function storedReference({ db }: Store, given: string): string {
  const exact = given.normalize("NFC");
  const isStored = db.get("SELECT 1 FROM offers WHERE reference = ? LIMIT 1", exact) !== undefined;
  return isStored ? exact : exact.replaceAll("\u00a0", " ").trim();
}
