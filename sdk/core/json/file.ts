import { assertJsonSize, readJson, type JsonLimits } from "./read.js";
import { decodeText } from "./text.js";

/** `readJson` for a file as people save it: a byte-order mark, UTF-16 and CRLF change nothing. */
export function readJsonFile(file: Uint8Array | string, limits: JsonLimits = {}): unknown {
  assertJsonSize(file, limits.maxBytes);
  return readJson(decodeText(file), { ...limits, maxBytes: Infinity });
}
