import * as v from "valibot";
import { EWalletError } from "../errors.js";
import { hashText } from "../field.js";
import { canonicalJson } from "../json/canonical.js";
import { displayText, FormatVersion, parseAs, textMatching } from "../parse.js";

export const MAX_CLAIMS = 8;

export type ClaimType = "date" | "integer" | "text" | "boolean";

export interface ClaimDefinition {
  name: string;
  type: ClaimType;
  /** What a wallet calls the claim. */
  label?: string;
  /** `country` restricts text to an upper-case ISO 3166-1 alpha-2 code. */
  format?: "country";
}

/** What a kind of credential says. The order of `claims` is their order in the credential. */
export interface CredentialSchema {
  version?: 1;
  schemaId: string;
  /** What a wallet calls the credential. */
  title?: string;
  claims: ClaimDefinition[];
}

const IDENTITY: CredentialSchema = {
  schemaId: "identity",
  title: "Proof of age",
  claims: [{ name: "birthDate", type: "date", label: "Date of birth" }],
};

const LICENCE: CredentialSchema = {
  schemaId: "licence",
  title: "Professional licence",
  claims: [
    { name: "licenseType", type: "text", label: "Licence type" },
    { name: "licenseCountry", type: "text", label: "Country", format: "country" },
  ],
};

export const BUILT_IN_SCHEMAS = { identity: IDENTITY, licence: LICENCE } as const;

/** The part of a schema that a credential's signature covers: no labels, so those may improve. */
export function schemaShape({ schemaId, claims }: CredentialSchema): CredentialSchema {
  return { schemaId, claims: claims.map(({ name, type }) => ({ name, type })) };
}

export function schemaHash(schema: CredentialSchema): bigint {
  return hashText(canonicalJson({ format: "ewallet-schema", version: 1, ...schemaShape(schema) }));
}

export function builtInSchema(schemaId: string): CredentialSchema | undefined {
  return Object.values(BUILT_IN_SCHEMAS).find((schema) => schema.schemaId === schemaId);
}

/** Registers use these as column names beside the claims. */
const RESERVED_NAMES = ["reference", "expires", "notbefore"];

const fold = (name: string): string => name.toLowerCase().replaceAll("_", "");

export const Identifier = textMatching(/^[a-zA-Z]\w{0,31}$/, "a letter, then up to 31 letters, digits or _");

const Claim = v.pipe(
  v.strictObject({
    name: v.pipe(
      Identifier,
      v.check((name) => !RESERVED_NAMES.includes(fold(name)), "must not be reference, expires or notBefore"),
    ),
    type: v.picklist(["date", "integer", "text", "boolean"]),
    label: v.optional(displayText(60)),
    format: v.optional(v.literal("country")),
  }),
  v.check(({ type, format }) => !format || type === "text", "has a format but is not text"),
);

export const CredentialSchemaJson: v.GenericSchema<CredentialSchema> = v.pipe(
  v.strictObject({
    version: v.optional(FormatVersion),
    schemaId: Identifier,
    title: v.optional(displayText(60)),
    claims: v.pipe(
      v.array(Claim),
      v.nonEmpty("must hold at least one claim"),
      v.maxLength(MAX_CLAIMS, `must hold at most ${MAX_CLAIMS} claims`),
      v.check((all) => new Set(all.map(({ name }) => fold(name))).size === all.length, "repeats a name"),
    ),
  }),
  v.check(
    (schema) => schemaHash(builtInSchema(schema.schemaId) ?? schema) === schemaHash(schema),
    "gives other claims to the id of a built-in schema",
  ),
);

export function parseSchema(value: unknown): CredentialSchema {
  return parseAs(CredentialSchemaJson, value, "INVALID_SCHEMA", "Schema");
}

/** A built-in schema by its id, or a checked definition. */
export function resolveSchema(schema: string | CredentialSchema): CredentialSchema {
  if (typeof schema !== "string") return parseSchema(schema);
  const found = builtInSchema(schema);
  if (found) return found;
  throw new EWalletError(
    "INVALID_SCHEMA",
    `Unknown schema "${schema}": use "identity", "licence" or the schema's definition`,
  );
}
