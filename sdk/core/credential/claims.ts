import * as v from "valibot";
import { dateToNumber, dateToSeconds } from "../calendar.js";
import { EWalletError } from "../errors.js";
import { hashText } from "../field.js";
import { displayText, parseAs, textMatching } from "../parse.js";
import { MAX_CLAIMS, type ClaimDefinition, type ClaimType, type CredentialSchema } from "./schema.js";

/** Dates are `YYYY-MM-DD` strings and integers are safe integers. */
export type ClaimValue = string | number | boolean;
export type Claims = Record<string, ClaimValue>;

const DATE = "must be a real date written YYYY-MM-DD";
const Country = textMatching(/^[A-Z]{2}$/, "a two-letter country code in capitals");

const VALUES: Record<ClaimType, v.GenericSchema<unknown, ClaimValue>> = {
  date: v.pipe(
    v.string(DATE),
    v.check((date) => dateToSeconds(date) !== undefined, DATE),
  ),
  integer: v.pipe(v.number("must be a whole number"), v.safeInteger("must be a whole number below 2^53")),
  // One spelling for each text, or two that look alike would hash apart.
  text: v.pipe(displayText(256), v.normalize("NFC")),
  boolean: v.boolean("must be true or false"),
};

/** Checks one value against its claim. The error names the claim and never the value. */
export function parseClaimValue(claim: ClaimDefinition, value: unknown, code = "INVALID_CLAIM"): ClaimValue {
  return parseAs(claim.format === "country" ? Country : VALUES[claim.type], value, code, claim.name);
}

/** Checks that `value` holds every claim of the schema and nothing else. */
export function parseClaims(schema: CredentialSchema, value: unknown): Claims {
  if (typeof value !== "object" || value === null) {
    throw new EWalletError("INVALID_CLAIM", "Claims must be an object");
  }
  const given = new Map<string, unknown>(Object.entries(value));
  for (const name of given.keys()) findClaim(schema, name, "INVALID_CLAIM");
  return Object.fromEntries(
    schema.claims.map((claim) => {
      if (!given.has(claim.name)) throw new EWalletError("INVALID_CLAIM", `${claim.name} is missing`);
      return [claim.name, parseClaimValue(claim, given.get(claim.name))];
    }),
  );
}

export function findClaim(schema: CredentialSchema, name: string, code = "INVALID_POLICY"): ClaimDefinition {
  const claim = schema.claims.find((candidate) => candidate.name === name);
  if (claim) return claim;
  const known = schema.claims.map((candidate) => candidate.name).join(", ");
  throw new EWalletError(code, `Unknown claim "${name.slice(0, 40)}": ${schema.schemaId} has ${known}`);
}

/** Moves every safe integer into 1..2^54, keeping their order. */
const INTEGER_OFFSET = 2n ** 53n;

/** A checked value as a field element. None is 0, which marks an unused slot or the padding of a set. */
export function encodeClaim(type: ClaimType, value: ClaimValue): bigint {
  switch (type) {
    case "date":
      return BigInt(dateToNumber(String(value)));
    case "integer":
      return BigInt(value) + INTEGER_OFFSET;
    case "text":
      return hashText(String(value));
    case "boolean":
      return value ? 2n : 1n;
  }
}

export function padWithZeros(values: bigint[], length: number): bigint[] {
  return Array.from({ length }, (_, index) => values[index] ?? 0n);
}

/** The credential's eight claim slots. */
export function encodeClaims(schema: CredentialSchema, claims: Claims): bigint[] {
  const slots = schema.claims.map((claim) =>
    encodeClaim(claim.type, parseClaimValue(claim, claims[claim.name])),
  );
  return padWithZeros(slots, MAX_CLAIMS);
}
