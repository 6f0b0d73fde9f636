import { blake3 } from "@noble/hashes/blake3.js";
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";
import { base64 } from "@scure/base";
import { EWalletError } from "../errors.js";
import { canonicalJson } from "../json/canonical.js";
import { readJsonFile } from "../json/file.js";
import { decodeText } from "../json/text.js";
import { checkOptions, formatZpk1, parseZpk1, type Zpk1Options } from "./string.js";

function bytesOf(payload: string | Uint8Array): Uint8Array {
  if (payload instanceof Uint8Array) return payload;
  if (typeof payload === "string" && payload.isWellFormed()) return utf8ToBytes(payload);
  throw new EWalletError("INVALID_PAYLOAD", "A payload must be bytes, or text without lone surrogates");
}

/** The one line end with which editors and `base64` finish a file is not part of the base64. */
function decodeBase64(bytes: Uint8Array): Uint8Array {
  const text = decodeText(bytes).replace(/\r?\n$/, "");
  try {
    if (!/[^A-Za-z0-9+/=]/.test(text)) return base64.decode(text);
  } catch {
    // The message below covers it, without the library's quoting of the payload.
  }
  throw new EWalletError(
    "INVALID_PAYLOAD",
    "The payload is not strict base64: one line, + and /, padded with =",
  );
}

function canonicalBytes(bytes: Uint8Array, canon: Zpk1Options["canon"]): Uint8Array {
  if (canon === "json_sorted_compact") return utf8ToBytes(canonicalJson(readJsonFile(bytes)));
  return canon === "bytes_b64" ? decodeBase64(bytes) : bytes;
}

function digestOf(payload: string | Uint8Array, { canon, algo }: Zpk1Options): string {
  return bytesToHex((algo === "blake3" ? blake3 : sha256)(canonicalBytes(bytesOf(payload), canon)));
}

/** The ZPK1 string of a payload: any bytes, JSON text or base64 text, as `canon` says. */
export function packZpk1(payload: string | Uint8Array, options: Zpk1Options): string {
  const checked = checkOptions({ ...options });
  return formatZpk1({ ...checked, digest: digestOf(payload, checked) });
}

/** Whether the string is well formed and is that of the payload. `parseZpk1` tells why a string is not. */
export function checkZpk1(text: string, payload: string | Uint8Array): boolean {
  try {
    const parsed = parseZpk1(text);
    return parsed.digest === digestOf(payload, parsed);
  } catch (error) {
    if (error instanceof EWalletError) return false;
    throw error;
  }
}
