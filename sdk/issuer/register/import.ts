import type { CredentialSchema } from "../../core/credential/schema.js";
import { publishDocument } from "../keys/publications.js";
import { draftOffer, placeOffers, type Placement, type Terms } from "../offers/place.js";
import { insertSchema } from "../schemas.js";
import { readSettings } from "../settings.js";
import type { Store } from "../store/store.js";
import type { Register } from "./read.js";

export interface ImportOptions extends Partial<Omit<Terms, "schemaId">> {
  /** Each row counts half when its offer is sealed and half when it is stored. */
  onProgress?: (rows: number) => void;
}

/** Offers every entry in one transaction, with the schema if the issuer lacks it. Gives each row's fate. */
export async function importRegister(
  store: Store,
  schema: CredentialSchema,
  { entries }: Register,
  { onProgress, offerLifetime = readSettings(store).offerLifetime, ...options }: ImportOptions = {},
): Promise<Placement[]> {
  let halves = 0;
  const step = (): void => onProgress?.(++halves >> 1);
  const drafts = entries.map((entry) => (step(), draftOffer(store, entry)));
  return store.db.write(() => {
    if (insertSchema(store, schema)) publishDocument(store);
    return placeOffers(store, drafts, { ...options, schemaId: schema.schemaId, offerLifetime }, step);
  });
}
