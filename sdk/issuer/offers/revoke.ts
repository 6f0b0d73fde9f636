import { EWalletError } from "../../core/errors.js";
import { publishStatusList } from "../keys/publications.js";
import type { Store } from "../store/store.js";
import { closeOffer, stateAt, storedReference, type OfferRow } from "./row.js";

export interface Revocation {
  /** Credentials newly revoked. */
  credentials: number;
  /** Offers withdrawn before anyone collected them. */
  offers: number;
}

/** Closes the offers and sets the bits of their credentials, signing each list once. */
export function endOffers(store: Store, rows: OfferRow[], state: "revoked" | "replaced"): void {
  const indices = new Map<string, number[]>();
  for (const row of rows) {
    closeOffer(store, row, state);
    if (row.keyId === null || row.statusIndex === null) continue;
    if (!indices.has(row.keyId)) indices.set(row.keyId, []);
    indices.get(row.keyId)?.push(row.statusIndex);
  }
  for (const [keyId, revoked] of indices) publishStatusList(store, keyId, revoked);
}

function rowsOf({ db }: Store, reference: string, schemaId?: string): OfferRow[] {
  const sql = "SELECT * FROM offers WHERE reference = ?1 AND schemaId = coalesce(?2, schemaId)";
  const rows = db.all<OfferRow>(sql, reference, schemaId ?? null);
  if (rows.length > 0) return rows;
  throw new EWalletError(
    "UNKNOWN_REFERENCE",
    `Nothing was offered to "${reference}"${schemaId ? ` under the schema "${schemaId}"` : ""}, so nothing was revoked`,
  );
}

/** Revokes all that the references have, or nothing if one is unknown. Call it inside a transaction. */
export function revokeReferences(store: Store, references: readonly string[], schemaId?: string): Revocation {
  const rows = [...new Set(references.map((reference) => storedReference(store, reference)))]
    .flatMap((reference) => rowsOf(store, reference, schemaId))
    .filter(({ state }) => state !== "revoked" && state !== "replaced");
  endOffers(store, rows, "revoked");
  return {
    credentials: rows.filter(({ keyId }) => keyId !== null).length,
    offers: rows.filter((row) => ["offered", "redeemed"].includes(stateAt(row, store.now()))).length,
  };
}
