/** Names and values in words. Every `schema` here is built in or comes from a stored credential, never from a site. */
import { dateToSeconds } from "../../sdk/core/calendar.js";
import { findClaim, type ClaimValue } from "../../sdk/core/credential/claims.js";
import { builtInSchema, schemaHash, type CredentialSchema } from "../../sdk/core/credential/schema.js";
import { formatDay, locale, t, type MessageKey } from "./translate.js";

const OUR_WORDS = new Map<string, MessageKey>([
  ["identity", "schemaIdentity"],
  ["identity.birthDate", "claimBirthDate"],
  ["licence", "schemaLicence"],
  ["licence.licenseType", "claimLicenceType"],
  ["licence.licenseCountry", "claimLicenceCountry"],
  ["licence.licenseType=medical_doctor", "licenceMedicalDoctor"],
]);

function ourWords(path: string): string | undefined {
  const key = OUR_WORDS.get(path);
  return key && t(key);
}

/** The schema to word a site's question from: ours, or a held one of the same shape. Without one, nothing is worded. */
export function trustedSchema(
  asked: CredentialSchema,
  held: CredentialSchema[],
): CredentialSchema | undefined {
  return builtInSchema(asked.schemaId) ?? held.find((schema) => schemaHash(schema) === schemaHash(asked));
}

export function titleOf({ schemaId, title }: Pick<CredentialSchema, "schemaId" | "title">): string {
  return ourWords(schemaId) ?? title ?? schemaId;
}

export function labelOf(schema: CredentialSchema, name: string): string {
  return ourWords(`${schema.schemaId}.${name}`) ?? findClaim(schema, name).label ?? name;
}

function countryName(code: string): string | undefined {
  if (!/^[A-Z]{2}$/.test(code)) return undefined;
  // Old codes share a name with their successors, and a proof compares codes: DD is not DE.
  const isCurrent = new Intl.Locale("und", { region: code }).region === code;
  return isCurrent
    ? new Intl.DisplayNames(locale(), { type: "region", fallback: "none" }).of(code)
    : undefined;
}

/** A value in our own words. Free text has none, and gives undefined. */
export function wordsFor(schema: CredentialSchema, name: string, value: ClaimValue): string | undefined {
  const claim = findClaim(builtInSchema(schema.schemaId) ?? schema, name);
  if (typeof value === "boolean") return t(value ? "yes" : "no");
  if (typeof value === "number") return String(value);
  if (claim.type === "date") return formatDay(dateToSeconds(value) ?? 0);
  return claim.format === "country" ? countryName(value) : ourWords(`${schema.schemaId}.${name}=${value}`);
}

export function quote(text: string): string {
  return t("quoted", { text });
}
