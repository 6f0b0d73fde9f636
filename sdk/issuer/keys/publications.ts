/** The signed key document and status lists. Each change signs anew, in the transaction that makes it. */
import { MAX_ISSUER_KEYS, signIssuerDocument, type IssuerKey } from "../../core/issuer/document.js";
import { ISSUER_DOCUMENT_PATH, statusListPath, type Publication } from "../../core/issuer/publication.js";
import { emptyStatusBits, withRevoked } from "../../core/status/bits.js";
import { signStatusList, statusBitsOf, type StatusList } from "../../core/status/list.js";
import { listSchemas } from "../schemas.js";
import { readSettings } from "../settings.js";
import type { Store } from "../store/store.js";

/** A reader never gets a copy older than this, so each has nearly its whole lifetime ahead. */
const MAX_AGE = 3600;

function stored({ db }: Store, path: string): { issuedAt: number; json: string } | undefined {
  return db.get("SELECT issuedAt, json FROM publications WHERE path = ?", path);
}

function publish<Signed extends Publication>(
  store: Store,
  path: string,
  sign: (publication: Publication, previous?: Signed) => Signed,
): string {
  const previous: Signed | undefined = JSON.parse(stored(store, path)?.json ?? "null") ?? undefined;
  const issuedAt = store.now();
  // Tied to the clock, so that an issuer restored from a backup does not repeat numbers that readers have seen.
  const sequence = Math.max((previous?.sequence ?? 0) + 1, issuedAt * 1000);
  const expiresAt = issuedAt + readSettings(store).listLifetime;
  const json = JSON.stringify(sign({ sequence, issuedAt, expiresAt }, previous));
  store.db.run("INSERT OR REPLACE INTO publications VALUES (?, ?, ?)", path, issuedAt, json);
  return json;
}

export function publishDocument(store: Store): string {
  const { origin, name } = readSettings(store);
  // Past the limit the oldest retired keys drop out. Readers refuse an unlisted key just the same.
  const rows = store.db.all<{ entry: string; status: IssuerKey["status"] }>(
    `SELECT entry, status FROM keys WHERE rowid IN
       (SELECT rowid FROM keys ORDER BY status = 'retired', rowid DESC LIMIT ?) ORDER BY rowid`,
    MAX_ISSUER_KEYS,
  );
  const keys = rows.map(({ entry, status }): IssuerKey => ({ ...JSON.parse(entry), status }));
  const content = { issuer: origin, name, schemas: listSchemas(store), keys };
  return publish(store, ISSUER_DOCUMENT_PATH, (publication) =>
    signIssuerDocument({ ...content, ...publication }, store.root.identity),
  );
}

/** The last list is the only copy of the bits and branch hashes, so only changed branches are hashed. */
export function publishStatusList(store: Store, keyId: string, revoked: number[] = []): string {
  return publish<StatusList>(store, statusListPath(keyId), (publication, previous) => {
    const bits = withRevoked(previous ? statusBitsOf(previous) : emptyStatusBits(), revoked);
    return signStatusList(bits, { keyId, ...publication }, store.root.identity);
  });
}

/** The status list of `keyId`, or without it the document, signed again first if it has aged. */
export async function currentPublication(store: Store, keyId?: string): Promise<string | undefined> {
  const path = keyId === undefined ? ISSUER_DOCUMENT_PATH : statusListPath(keyId);
  const ifFresh = (row: ReturnType<typeof stored>): string | undefined => {
    const age = store.now() - (row?.issuedAt ?? -Infinity);
    return age >= 0 && age < Math.min(MAX_AGE, readSettings(store).listLifetime / 4) ? row?.json : undefined;
  };
  const signAgain = (): string =>
    keyId === undefined ? publishDocument(store) : publishStatusList(store, keyId);
  const row = stored(store, path);
  return row && (ifFresh(row) ?? store.db.write(() => ifFresh(stored(store, path)) ?? signAgain()));
}
