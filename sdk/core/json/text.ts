import { EWalletError } from "../errors.js";
import { placeIn } from "./place.js";

type Encoding = "utf-8" | "utf-16le" | "utf-16be";

const STRICT = { fatal: true, ignoreBOM: true };
const utf8 = new TextDecoder("utf-8", STRICT);

/** Where decoding fails, found by bisection: a streaming decoder takes exactly the good prefixes. */
function faultPlace(bytes: Uint8Array, encoding: Encoding): string {
  let [good, bad, text] = [0, bytes.length + 1, ""];
  while (bad - good > 1) {
    const middle = (good + bad) >>> 1;
    try {
      text = new TextDecoder(encoding, STRICT).decode(bytes.subarray(0, middle), { stream: true });
      good = middle;
    } catch {
      bad = middle;
    }
  }
  return placeIn(text, text.length);
}

function decode(bytes: Uint8Array, encoding: Encoding): string {
  try {
    return (encoding === "utf-8" ? utf8 : new TextDecoder(encoding, STRICT)).decode(bytes);
  } catch {
    const name = encoding === "utf-8" ? "UTF-8" : "UTF-16";
    const place = faultPlace(bytes, encoding);
    throw new EWalletError("INVALID_TEXT", `Invalid ${name} at ${place}; save the text as UTF-8`);
  }
}

/** Decodes UTF-8 exactly: a bad sequence is refused, and a byte-order mark is kept. */
export function decodeUtf8(bytes: Uint8Array): string {
  return decode(bytes, "utf-8");
}

function encodingOf([a, b, c, d]: Uint8Array): Encoding {
  if ((a === 0 && b === 0) || (c === 0 && d === 0)) {
    throw new EWalletError("INVALID_TEXT", "The data is UTF-32 or not text; save the text as UTF-8");
  }
  if (a === 0xff && b === 0xfe) return "utf-16le";
  if (a === 0xfe && b === 0xff) return "utf-16be";
  // Without a mark, UTF-16 shows as the zero byte of a first character from ASCII.
  if (a === 0 && b !== undefined) return "utf-16be";
  return b === 0 ? "utf-16le" : "utf-8";
}

/** A text file as editors save it: UTF-8 or UTF-16, with or without a byte-order mark. Line ends are kept. */
export function decodeText(file: Uint8Array | string): string {
  const text = typeof file === "string" ? file : decode(file, encodingOf(file));
  return text.replace(/^\uFEFF+/, "");
}
