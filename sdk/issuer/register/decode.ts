import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { EWalletError } from "../../core/errors.js";
import { refuseRegister } from "./sheet.js";

const NAME_IT = "Save it as CSV UTF-8, or name its code page, as in --encoding windows-1250";

/** The letters and punctuation of Windows-1252 that names and addresses use. */
const WESTERN = "\\p{L}\\u00a0\\u00ad‘’‚“”„–—…•€£§°«»·´®©™½¼¾×";
/** Another code page read as Windows-1252 gives odd symbols, or whole words of accented letters. */
const NOT_WESTERN = new RegExp(`[^\\0-\\x7f${WESTERN}]|[À-ÿ]{4}`, "u");
/** A UTF-8 sequence, in bytes read as Latin-1. */
const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xf4][\x80-\xbf]{2}/;

const lineAt = (text: string, offset: number): number => text.slice(0, offset).split(/\r\n|\r|\n/).length;

function markedEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString("hex", 0, 4);
  if (start === "fffe0000" || start === "0000feff") return "utf-32";
  if (start.startsWith("fffe") || start.startsWith("feff")) return "utf-16";
  return start.startsWith("efbbbf") ? "utf-8" : undefined;
}

function unmarkedEncoding(bytes: Buffer): string | undefined {
  const head = bytes.subarray(0, 400);
  const zerosAt = (parity: number): number =>
    head.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  if (zerosAt(1) > head.length / 4 && zerosAt(0) < head.length / 16) return "utf-16le";
  if (zerosAt(0) > head.length / 4 && zerosAt(1) < head.length / 16) return "utf-16be";
  return isUtf8(bytes) ? "utf-8" : undefined;
}

function decodeAs(bytes: Buffer, encoding: string, advice: string): string {
  const text = iconv.decode(bytes, encoding);
  const fault = text.indexOf("\ufffd");
  // A file may well hold U+FFFD itself, from some earlier conversion.
  if (fault < 0 || (encoding === "utf-8" && isUtf8(bytes))) return text;
  return refuseRegister(`Line ${lineAt(text, fault)} is not valid ${encoding}. ${advice}.`);
}

/** A byte-order mark decides, then `encoding`, then the bytes. Only Western European text is ever guessed. */
export function decodeRegister(
  bytes: Buffer,
  encoding: string | undefined,
  warn: (message: string) => void,
): string {
  if (encoding !== undefined && !iconv.encodingExists(String(encoding))) {
    throw new EWalletError(
      "USAGE",
      `Unknown encoding "${encoding}". Use a name such as windows-1250 or shift_jis.`,
    );
  }
  const known = markedEncoding(bytes) ?? encoding ?? unmarkedEncoding(bytes);
  if (known) return decodeAs(bytes, known, NAME_IT);

  const text = iconv.decode(bytes, "windows-1252");
  const odd = text.search(NOT_WESTERN);
  if (UTF8_SEQUENCE.test(bytes.toString("latin1"))) {
    return decodeAs(bytes, "utf-8", `The file mixes encodings or is in another one. ${NAME_IT}`);
  }
  if (odd >= 0)
    refuseRegister(`Line ${lineAt(text, odd)} is neither UTF-8 nor Western European text. ${NAME_IT}.`);
  warn("The file is not UTF-8 and was read as windows-1252. If accents look wrong, use --encoding.");
  return text;
}
