/** The rules of the locked schema and of section 4.11 that need no key. */
import { isPlainObject } from "../json/canonical.js";
import { quoted } from "../json/place.js";
import {
  DENY_CODES,
  EXECUTION_FIELDS,
  kindOf,
  PROTOCOL_FIELDS,
  ZERO_HASH,
  type ReceiptKind,
} from "./receipt.js";

export type ReceiptFaultCode =
  | "MALFORMED_RECEIPT"
  | "PROTOCOL_MISMATCH"
  | "PROTOCOL_VERSION_MISMATCH"
  | "SCHEMA_HASH_MISMATCH"
  | "MISSING_FIELD"
  | "UNKNOWN_FIELD"
  | "INVALID_FIELD"
  | "INVALID_DECISION"
  | "INVALID_DENY_CODE"
  | "ZERO_HASH_FORBIDDEN"
  | "RECEIPT_ID_MISMATCH"
  | "TRUST_ROOT_UNKNOWN"
  | "SIGNING_KEY_UNKNOWN"
  | "INVALID_SIGNATURE"
  | "ATTEMPT_INTENT_MISMATCH"
  | "PARENT_INVALID"
  | "PARENT_NOT_ALLOW"
  | "PARENT_MISMATCH";

export interface ReceiptFault {
  valid: false;
  code: ReceiptFaultCode;
  message: string;
}

export function fault(code: ReceiptFaultCode, message: string): ReceiptFault {
  return { valid: false, code, message };
}

type Rule = [test: (text: string) => boolean, meaning: string, code: ReceiptFaultCode];

function matching(pattern: RegExp, meaning: string, code: ReceiptFaultCode = "INVALID_FIELD"): Rule {
  return [(text) => pattern.test(text), meaning, code];
}

function oneOf(values: readonly string[], code: ReceiptFaultCode): Rule {
  return [(text) => values.includes(text), values.join(" or "), code];
}

const HASH = matching(/^sha256:[0-9a-f]{64}$/, "sha256: and 64 lower-case hex digits");
const NAME = matching(/./s, "text that is not empty");

const SHARED: Record<string, Rule> = {
  protocol: oneOf([PROTOCOL_FIELDS.protocol], "PROTOCOL_MISMATCH"),
  protocol_version: oneOf([PROTOCOL_FIELDS.protocol_version], "PROTOCOL_VERSION_MISMATCH"),
  schema_hash: oneOf([PROTOCOL_FIELDS.schema_hash], "SCHEMA_HASH_MISMATCH"),
  trust_root_id: NAME,
  signing_key_id: NAME,
  signature: matching(/^[\w-]{86}$/, "86 characters of base64url", "INVALID_SIGNATURE"),
  receipt_id: HASH,
  intent_hash: HASH,
  policy_pack_hash: HASH,
  inputs_snapshot_hash: HASH,
  epoch_hash: HASH,
  timestamp_utc: matching(
    /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d{3})?Z$/,
    "a time such as 2026-01-31T12:00:00Z",
  ),
};

const RULES: Record<ReceiptKind, Record<string, Rule>> = {
  EVALUATION: { ...SHARED, decision: oneOf(["ALLOW", "DENY"], "INVALID_DECISION") },
  ATTEMPT: {
    ...SHARED,
    decision: oneOf(["DENY"], "INVALID_DECISION"),
    deny_code: oneOf(DENY_CODES, "INVALID_DENY_CODE"),
    deny_message: matching(/^.{1,256}$/su, "1 to 256 characters"),
  },
  EXECUTION: {
    ...SHARED,
    decision: oneOf(["ALLOW"], "INVALID_DECISION"),
    ...Object.fromEntries(EXECUTION_FIELDS.map((field) => [field, field === "action_driver" ? NAME : HASH])),
  },
};

/** The first rule that a value breaks, or undefined if it has the form of a receipt. */
export function shapeFault(value: unknown): ReceiptFault | undefined {
  if (!isPlainObject(value)) return fault("MALFORMED_RECEIPT", "A receipt must be a JSON object");
  const kind = kindOf(value);
  for (const [field, [test, meaning, code]] of Object.entries(RULES[kind])) {
    if (!Object.hasOwn(value, field)) {
      if (field === "deny_message") continue;
      return fault("MISSING_FIELD", `${field} is missing`);
    }
    const text = value[field];
    if (typeof text !== "string" || !text.isWellFormed() || !test(text)) {
      return fault(code, `${field} must be ${meaning}`);
    }
  }
  const unknown = Object.keys(value).find((field) => !Object.hasOwn(RULES[kind], field));
  if (unknown !== undefined) {
    return fault("UNKNOWN_FIELD", `${quoted(unknown)} is not a field of an ${kind.toLowerCase()} receipt`);
  }
  // Section 4.9: the placeholder stands only for an attempt's policy and epoch.
  const zero = Object.keys(value).find((field) => {
    const isPlaceholder = kind === "ATTEMPT" && (field === "policy_pack_hash" || field === "epoch_hash");
    return RULES[kind][field] === HASH && value[field] === ZERO_HASH && !isPlaceholder;
  });
  return zero === undefined ? undefined : fault("ZERO_HASH_FORBIDDEN", `${zero} must not be ZERO_HASH`);
}
