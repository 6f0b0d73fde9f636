/** The syntax of a ZPK1 string. Nothing is corrected: a string is exactly right or refused. */
import { EWalletError } from "../errors.js";
import { quoted } from "../json/place.js";

export const ZPK1_CANONS = ["utf8_exact", "json_sorted_compact", "bytes_b64"] as const;
export const ZPK1_ALGOS = ["blake3", "sha256"] as const;

export interface Zpk1Options {
  canon: (typeof ZPK1_CANONS)[number];
  algo: (typeof ZPK1_ALGOS)[number];
  tag?: string | undefined;
}

export interface Zpk1 extends Zpk1Options {
  digest: string;
}

/** Unicode's white space, with the invisible spaces and the separators that some languages count as such. */
const WHITESPACE = /[\p{White_Space}\u180e\u200b\u2060\ufeff]/u;
const MAX_LENGTH = 4096;

function refuse(cause: string): never {
  throw new EWalletError("INVALID_ZPK1", `Invalid ZPK1: ${cause}`);
}

function choose<Value extends string>(name: string, values: readonly Value[], given: unknown): Value {
  return values.find((value) => value === given) ?? refuse(`${name} must be ${values.join(" or ")}`);
}

export function checkOptions({ canon, algo, tag }: Partial<Record<keyof Zpk1Options, unknown>>): Zpk1Options {
  const options = { canon: choose("canon", ZPK1_CANONS, canon), algo: choose("algo", ZPK1_ALGOS, algo) };
  if (tag === undefined) return options;
  if (typeof tag !== "string" || tag === "") refuse("the tag is empty; leave it out instead");
  if (WHITESPACE.test(tag)) refuse("the tag holds white space");
  if (/[|=\p{Cc}\p{Cs}]/u.test(tag)) refuse("the tag holds |, =, a control character or a lone surrogate");
  return { ...options, tag };
}

export function parseZpk1(text: string): Zpk1 {
  if (typeof text !== "string") refuse("it is not a string");
  if (text.length > MAX_LENGTH) refuse(`it is longer than ${MAX_LENGTH} characters`);
  const space = text.search(WHITESPACE);
  if (space >= 0) refuse(`white space at character ${space + 1}`);
  const [prefix, ...fields] = text.split("|");
  if (prefix !== "ZPK1") refuse("it must begin with ZPK1|");
  const pairs = fields.map((field): [string, string] => {
    const [name, value, extra] = field.split("=");
    return name && value && extra === undefined
      ? [name, value]
      : refuse(`${quoted(field)} is not name=value`);
  });
  if (!/^canon\|algo\|(tag\|)?digest$/.test(pairs.map(([name]) => name).join("|"))) {
    refuse("the fields must be canon, algo, an optional tag and digest, in that order");
  }
  const values = Object.fromEntries(pairs);
  const options = checkOptions(values);
  const { digest = "" } = values;
  return /^[0-9a-f]{64}$/.test(digest)
    ? { ...options, digest }
    : refuse("the digest must be 64 lower-case hex digits");
}

export function formatZpk1({ canon, algo, tag, digest }: Zpk1): string {
  const text = `ZPK1|canon=${canon}|algo=${algo}${tag === undefined ? "" : `|tag=${tag}`}|digest=${digest}`;
  parseZpk1(text);
  return text;
}
