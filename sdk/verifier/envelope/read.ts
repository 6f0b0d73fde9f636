import { EWalletError } from "../../core/errors.js";
import { isPlainObject } from "../../core/json/canonical.js";
import { readJson } from "../../core/json/read.js";
import { deny } from "../reasons.js";

export const MAX_ENVELOPE_BYTES = 32_768;
export const MAX_ENVELOPE_DEPTH = 8;

/**
 * A private copy of plain JSON data. Each getter runs once, so what is checked is what was signed, and
 * the budget, which counts no more than the text would take, stops cycles and huge values early.
 */
function copyOf(root: unknown): unknown {
  let budget = MAX_ENVELOPE_BYTES;
  const spend = (size: number): void => {
    if ((budget -= size) < 0) throw new EWalletError("TOO_LARGE", "Too large");
  };
  function copy(value: unknown, depth: number): unknown {
    spend(typeof value === "string" ? value.length + 2 : 1);
    if (typeof value === "string" && value.isWellFormed()) return value;
    if (typeof value === "boolean" || value === null || Number.isFinite(value)) return value;
    if (depth > MAX_ENVELOPE_DEPTH) throw new EWalletError("TOO_DEEP", "Too deep");
    if (Array.isArray(value)) {
      const items: unknown[] = [];
      for (let at = 0; at < value.length; at++) items.push(copy(value[at], depth + 1));
      return items;
    }
    if (!isPlainObject(value)) throw new TypeError("Not JSON data");
    const members: [string, unknown][] = [];
    for (const key of Object.keys(value)) {
      const member = value[key];
      copy(key, depth);
      if (member !== undefined) members.push([key, copy(member, depth + 1)]);
    }
    return Object.fromEntries(members);
  }
  return copy(root, 1);
}

/** Why some input is not JSON within the limits, in words that repeat none of it. */
export function unreadable(error: unknown): string {
  const code = error instanceof EWalletError && (error.code as string);
  if (code === "TOO_LARGE") return `It is larger than ${MAX_ENVELOPE_BYTES} bytes`;
  if (code === "TOO_DEEP") return `It is nested deeper than ${MAX_ENVELOPE_DEPTH} levels`;
  return "It is not strict JSON";
}

/** Any value, or its JSON text or bytes, as an object of our own. */
export function readEnvelope(value: unknown): Record<string, unknown> {
  let data: unknown;
  try {
    const isText = typeof value === "string" || value instanceof Uint8Array;
    data = isText
      ? readJson(value, { maxBytes: MAX_ENVELOPE_BYTES, maxDepth: MAX_ENVELOPE_DEPTH })
      : copyOf(value);
  } catch (error) {
    deny("MALFORMED_ENVELOPE", unreadable(error));
  }
  return isPlainObject(data) ? data : deny("MALFORMED_ENVELOPE", "It is not a JSON object");
}
