import { resolveSchema, type CredentialSchema } from "../core/credential/schema.js";
import { EWalletError } from "../core/errors.js";
import { MAX_ISSUER_SCHEMAS } from "../core/issuer/document.js";
import { canonicalJson } from "../core/json/canonical.js";
import type { Store } from "./store/store.js";

export function listSchemas({ db }: Store): CredentialSchema[] {
  return db
    .all<{ json: string }>("SELECT json FROM schemas ORDER BY rowid")
    .map(({ json }) => JSON.parse(json));
}

export function findSchema(store: Store, schemaId: string): CredentialSchema {
  const schemas = listSchemas(store);
  const schema = schemas.find((candidate) => candidate.schemaId === schemaId);
  if (schema) return schema;
  const known = schemas.map((candidate) => candidate.schemaId).join(", ");
  throw new EWalletError(
    "INVALID_SCHEMA",
    `This issuer has no schema "${schemaId}", only ${known}. Add it with: ewallet issuer add-schema`,
  );
}

/** False if the issuer had it already. A schema never changes: wallets hold credentials that quote it. */
export function insertSchema(store: Store, definition: string | CredentialSchema): boolean {
  const schema = resolveSchema(definition);
  const schemas = listSchemas(store);
  const earlier = schemas.find(({ schemaId }) => schemaId === schema.schemaId);
  if (earlier && canonicalJson(earlier) === canonicalJson(schema)) return false;
  if (earlier) {
    const message = `This issuer already has a different "${schema.schemaId}". Give the new one its own schemaId.`;
    throw new EWalletError("INVALID_SCHEMA", message);
  }
  if (schemas.length >= MAX_ISSUER_SCHEMAS) {
    throw new EWalletError("INVALID_SCHEMA", `An issuer has at most ${MAX_ISSUER_SCHEMAS} schemas`);
  }
  store.db.run("INSERT INTO schemas VALUES (?, ?)", schema.schemaId, JSON.stringify(schema));
  return true;
}
