import type { CredentialSchema } from "../core/credential/schema.js";
import { createHandler } from "./http/handler.js";
import { listKeys, retireKey, rotateKey, type KeyRecord } from "./keys/credential-keys.js";
import { publishDocument, publishStatusList } from "./keys/publications.js";
import type { Offer } from "./offers/codes.js";
import { createOffer, type OfferOptions } from "./offers/create.js";
import { listRecords, type IssuanceRecord, type RecordFilter } from "./offers/list.js";
import { revokeReferences, type Revocation } from "./offers/revoke.js";
import { sweepOffers } from "./offers/row.js";
import { insertSchema, listSchemas } from "./schemas.js";
import { parseSettings, readSettings, type IssuerSettings } from "./settings.js";
import { fingerprintOf, openStore, type Store, type StoreOptions } from "./store/store.js";

const SWEEP_INTERVAL_MS = 60_000;

export interface OpenIssuerOptions extends StoreOptions {
  /** Told of faults that a wallet sees only as status 503, such as a full status list. Default: stderr. */
  onError?: (error: unknown) => void;
}

/** Every change is on disk before its promise resolves. */
export interface Issuer {
  readonly origin: string;
  /** What sites pin. */
  readonly fingerprint: string;
  /** Serves `/.well-known/…`, `/openid4vci/…` and `/claim…` on the issuer's origin, and 404 for the rest. */
  readonly handler: (request: Request) => Promise<Response>;
  /** A reference whose offer is still waiting gets the same link again, with these claims. */
  createOffer(options: OfferOptions): Promise<Offer>;
  /** Revokes the credentials, and withdraws the offers, of one reference or several. */
  revoke(reference: string | readonly string[], options?: { schema?: string }): Promise<Revocation>;
  /** A string is a reference. */
  list(filter?: string | RecordFilter): Promise<IssuanceRecord[]>;
  /** Oldest first; the last one is active. */
  keys(): Promise<KeyRecord[]>;
  /** Signs with a new key from now on, and gives its id. Earlier credentials stay good. */
  rotateKey(): Promise<string>;
  /** Ends every credential of this key, for good. If it is the active one, a new key takes over. */
  retireKey(keyId: string): Promise<void>;
  schemas(): Promise<CredentialSchema[]>;
  /** Adding the same schema again does nothing. */
  addSchema(schema: string | CredentialSchema): Promise<void>;
  /** Changes the given settings and gives them all. */
  configure(changes?: Partial<IssuerSettings>): Promise<IssuerSettings>;
  close(): Promise<void>;
}

function configure(store: Store, changes: Partial<IssuerSettings>): IssuerSettings {
  const current = readSettings(store);
  const { origin, ...settings } = parseSettings({ ...current, ...changes, origin: current.origin });
  store.db.run("UPDATE settings SET json = ?", JSON.stringify({ origin, ...settings }));
  publishDocument(store);
  for (const { keyId } of listKeys(store)) publishStatusList(store, keyId);
  return settings;
}

export async function issuerOver(
  store: Store,
  onError: (error: unknown) => void = console.error,
): Promise<Issuer> {
  const { db } = store;
  await sweepOffers(store);
  let sweeping = Promise.resolve();
  const timer = setInterval(() => (sweeping = sweepOffers(store).catch(onError)), SWEEP_INTERVAL_MS).unref();
  return {
    origin: readSettings(store).origin,
    fingerprint: fingerprintOf(store.root),
    handler: createHandler(store, onError),
    createOffer: (options) => createOffer(store, options),
    revoke: (reference, { schema } = {}) =>
      db.write(() => revokeReferences(store, [reference].flat(), schema)),
    list: async (filter) => [
      ...listRecords(store, typeof filter === "string" ? { reference: filter } : filter),
    ],
    keys: async () => listKeys(store),
    rotateKey: () => db.write(() => rotateKey(store)),
    retireKey: (keyId) => db.write(() => retireKey(store, keyId)),
    schemas: async () => listSchemas(store),
    addSchema: (schema) => db.write(() => void (insertSchema(store, schema) && publishDocument(store))),
    configure: (changes = {}) => db.write(() => configure(store, changes)),
    async close() {
      clearInterval(timer);
      await sweeping;
      db.close();
    },
  };
}

/**
 * Opens the issuer that `initIssuer` made. Several processes on one machine may have it open at once.
 *
 * @example
 * const issuer = await openIssuer({ directory: "issuer" });
 * const { claimUrl } = await issuer.createOffer({ schema: "identity", claims: { birthDate: "1990-05-17" } });
 */
export async function openIssuer({ onError, ...options }: OpenIssuerOptions): Promise<Issuer> {
  return issuerOver(await openStore(options), onError);
}
