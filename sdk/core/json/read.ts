import { EWalletError } from "../errors.js";
import { exactInteger } from "./integer.js";
import { placeIn, quoted } from "./place.js";
import { decodeUtf8 } from "./text.js";

export const MAX_JSON_BYTES = 16 * 1024 * 1024;
export const MAX_JSON_DEPTH = 256;

export interface JsonLimits {
  /** Default 16 MiB. */
  maxBytes?: number;
  /** Arrays and objects inside each other. Default and most 256. */
  maxDepth?: number;
  /** Refuse fractions and round nothing: an integer beyond 2^53 is read as a bigint. */
  integersOnly?: boolean;
}

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})/y;

/** What people write that only looks like JSON. */
const NEAR_MISSES: [RegExp, string][] = [
  [/^(\/[/*]|#)/, "comments"],
  [/^(NaN|-?Infinity)/, "NaN or Infinity"],
  [/^['“”]/, "single or curly quotes"],
  [/^```/, "Markdown fence around it"],
];

class Reader {
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly maxDepth: number,
    private readonly integersOnly: boolean,
  ) {}

  document(): unknown {
    const value = this.value(1);
    if (this.peek() !== undefined) this.fail("more text follows the value");
    return value;
  }

  private fail(cause: string, at = this.at, code = "INVALID_JSON"): never {
    throw new EWalletError(code, `Invalid JSON at ${placeIn(this.text, at)}: ${cause}`);
  }

  private expected(what: string): never {
    const rest = this.text.slice(this.at, this.at + 9);
    if (rest === "") this.fail(`the text ends where ${what} should be`);
    const afterComma = /^[\]}]/.test(rest) && this.text.slice(0, this.at).trimEnd().endsWith(",");
    const lacking = afterComma ? "trailing commas" : NEAR_MISSES.find(([start]) => start.test(rest))?.[1];
    this.fail(`expected ${what}${lacking ? `; JSON has no ${lacking}` : ""}`);
  }

  /** The next character that is not white space. */
  private peek(): string | undefined {
    for (; ; this.at++) {
      const unit = this.text.charCodeAt(this.at);
      if (unit !== 0x20 && unit !== 0x0a && unit !== 0x0d && unit !== 0x09) return this.text[this.at];
    }
  }

  private take(character: string): boolean {
    if (this.peek() !== character) return false;
    this.at++;
    return true;
  }

  private value(depth: number): unknown {
    const next = this.peek();
    if (next === '"') return this.string();
    if (next === "t") return this.word("true", true);
    if (next === "f") return this.word("false", false);
    if (next === "n") return this.word("null", null);
    if (next !== "{" && next !== "[") return this.number();
    if (depth > this.maxDepth) this.fail(`nested deeper than ${this.maxDepth} levels`, this.at, "TOO_DEEP");
    this.at++;
    return next === "{" ? this.object(depth) : this.array(depth);
  }

  private word<T>(spelling: string, value: T): T {
    if (!this.text.startsWith(spelling, this.at)) this.expected("a value");
    this.at += spelling.length;
    return value;
  }

  private number(): number | bigint {
    NUMBER.lastIndex = this.at;
    const literal = NUMBER.exec(this.text)?.[0] ?? this.expected("a value");
    const value = this.integersOnly ? exactInteger(literal) : Number(literal);
    if (value === undefined) this.fail("the number is not an exact integer; write it as a string");
    if (value === Infinity || value === -Infinity) this.fail("the number is too large");
    this.at += literal.length;
    return value;
  }

  private string(): string {
    const { text, at: start } = this;
    let escaped = false;
    let at = start + 1;
    for (let unit = text.charCodeAt(at); unit !== 0x22; unit = text.charCodeAt(at)) {
      if (unit === 0x5c) {
        ESCAPE.lastIndex = at;
        if (!ESCAPE.test(text)) this.fail("unknown escape in a string", at);
        at = ESCAPE.lastIndex;
        escaped = true;
      } else if (unit >= 0x20) at++;
      else if (at < text.length) this.fail("control character in a string", at);
      else this.fail("the string is never closed");
    }
    const value = escaped ? (JSON.parse(text.slice(start, at + 1)) as string) : text.slice(start + 1, at);
    if (!value.isWellFormed()) this.fail("lone surrogate in a string");
    this.at = at + 1;
    return value;
  }

  private array(depth: number): unknown[] {
    const items: unknown[] = [];
    if (this.take("]")) return items;
    do items.push(this.value(depth + 1));
    while (this.take(","));
    return this.take("]") ? items : this.expected("a comma or ]");
  }

  private object(depth: number): Record<string, unknown> {
    const members: Record<string, unknown> = {};
    if (this.take("}")) return members;
    do {
      if (this.peek() !== '"') this.expected("a key in double quotes");
      const start = this.at;
      const key = this.string();
      if (Object.hasOwn(members, key)) this.fail(`duplicate key ${quoted(key)}`, start);
      if (!this.take(":")) this.expected("a colon");
      const value = this.value(depth + 1);
      // Assigning to __proto__ would set the prototype instead of a member.
      if (key !== "__proto__") members[key] = value;
      else
        Object.defineProperty(members, key, { value, enumerable: true, writable: true, configurable: true });
    } while (this.take(","));
    return this.take("}") ? members : this.expected("a comma or }");
  }
}

export function assertJsonSize(input: string | Uint8Array, maxBytes = MAX_JSON_BYTES): void {
  // A UTF-16 unit takes one to three bytes, so most strings need not be encoded to be judged.
  const unsure = typeof input === "string" && input.length <= maxBytes && input.length * 3 > maxBytes;
  const size = unsure ? new TextEncoder().encode(input).length : input.length;
  if (size > maxBytes) throw new EWalletError("TOO_LARGE", `The JSON is larger than ${maxBytes} bytes`);
}

/**
 * The one strict JSON reader. It refuses duplicate keys, lone surrogates, invalid UTF-8 and input past
 * its limits, with the line and column. `__proto__` is an ordinary key. For files use `readJsonFile`.
 */
export function readJson(input: string | Uint8Array, limits: JsonLimits = {}): unknown {
  assertJsonSize(input, limits.maxBytes);
  const text = typeof input === "string" ? input : decodeUtf8(input);
  const maxDepth = Math.min(limits.maxDepth ?? MAX_JSON_DEPTH, MAX_JSON_DEPTH);
  return new Reader(text, maxDepth, limits.integersOnly ?? false).document();
}
