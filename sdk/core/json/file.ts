import { assertJsonSize, readJson, type JsonLimits } from "./read.js";
import { decodeText } from "./text.js";

/** `readJson` for a file as people save it: a byte-order mark, UTF-16 and CRLF change nothing. */
export function readJsonFile(bytes: Uint8Array, limits: JsonLimits = {}): unknown {
  assertJsonSize(bytes, limits.maxBytes);
  return readJson(decodeText(bytes), { ...limits, maxBytes: Infinity });
}
