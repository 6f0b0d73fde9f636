import * as v from "valibot";
import { EWalletError } from "./errors.js";

/** Words an issue without the received value, which may be a birth date or a secret. */
function describe(issue: v.BaseIssue<unknown>): string {
  const isMember = issue.type.endsWith("object") && issue.path !== undefined;
  if (isMember && issue.expected === "never") return "is not a known field";
  if (isMember && issue.input === undefined) return "is missing";
  return issue.expected ? `must be ${issue.expected}` : `must be a valid ${issue.type.replaceAll("_", " ")}`;
}

/** Parses untrusted data, or throws `code` with the place and the cause of the first fault. */
export function parseAs<Schema extends v.GenericSchema>(
  schema: Schema,
  value: unknown,
  code: string,
  subject: string,
): v.InferOutput<Schema> {
  const result = v.safeParse(schema, value, { abortEarly: true, message: describe });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const place = v.getDotPath(issue)?.slice(0, 80);
  throw new EWalletError(code, `${subject}${place ? `: ${place}` : ""} ${issue.message}`);
}

/** A whole number between two bounds, both included. */
export function integerBetween(min: number, max: number): v.GenericSchema<number> {
  return v.pipe(v.number(), v.integer("must be a whole number"), v.minValue(min), v.maxValue(max));
}

/** A string that matches a pattern; `meaning` completes "must be". */
export function textMatching(pattern: RegExp, meaning: string): v.GenericSchema<string> {
  return v.pipe(v.string(), v.regex(pattern, `must be ${meaning}`));
}

/** The `version` field of a stored format. */
export const FormatVersion = v.literal(1, "is not 1, the only version this release reads");

export const HashRef = textMatching(/^sha256:[0-9a-f]{64}$/, "sha256: and 64 lower-case hex digits");

/** One line of text that cannot reorder or break the text around it. */
export function displayText(maxLength: number): v.GenericSchema<string> {
  return v.pipe(
    v.string("must be text"),
    v.nonEmpty("must not be empty"),
    v.maxLength(maxLength, `must be at most ${maxLength} characters`),
    v.regex(/^[^\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}]*$/u, "must not hold control characters"),
  );
}
