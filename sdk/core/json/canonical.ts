import { EWalletError } from "../errors.js";
import { quoted } from "./place.js";
import { MAX_JSON_DEPTH } from "./read.js";

export type CanonicalProfile = "jcs" | "zlar" | "ledger";

/** Lifts surrogates above U+E000..U+FFFF, which turns the order of UTF-16 units into that of code points. */
function rank(unit: number): number {
  return unit >= 0xd800 && unit <= 0xdfff ? unit + 0x10000 : unit;
}

function byCodePoint(a: string, b: string): number {
  for (let at = 0; at < a.length && at < b.length; at++) {
    const difference = rank(a.charCodeAt(at)) - rank(b.charCodeAt(at));
    if (difference !== 0) return difference;
  }
  return a.length - b.length;
}

/** True for `{}` of any realm and for objects without a prototype; false for dates, maps and the like. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

class Writer {
  private readonly path: (string | number)[] = [];

  constructor(private readonly profile: CanonicalProfile) {}

  value(value: unknown): string {
    if (typeof value === "string") return this.string(value);
    if (typeof value === "number" || typeof value === "bigint") return this.number(value);
    if (typeof value === "boolean" || value === null) return String(value);
    if (this.path.length >= MAX_JSON_DEPTH) {
      this.fail(`it holds itself or is nested deeper than ${MAX_JSON_DEPTH} levels`);
    }
    if (Array.isArray(value)) return `[${Array.from(value, (item, at) => this.child(at, item)).join(",")}]`;
    return isPlainObject(value) ? this.object(value) : this.fail("it is not JSON data");
  }

  private fail(cause: string): never {
    const steps = this.path.slice(0, 12).map((step) => {
      if (typeof step === "number") return `[${step}]`;
      return /^[a-z_]\w{0,39}$/i.test(step) ? `.${step}` : `[${quoted(step)}]`;
    });
    const place = `$${steps.join("")}${this.path.length > steps.length ? "…" : ""}`;
    throw new EWalletError("NOT_CANONICAL", `No ${this.profile} form for ${place}: ${cause}`);
  }

  private child(step: string | number, value: unknown): string {
    this.path.push(step);
    const text = this.value(value);
    this.path.pop();
    return text;
  }

  private string(text: string): string {
    return text.isWellFormed() ? JSON.stringify(text) : this.fail("it holds a lone surrogate");
  }

  /** `String` is the number syntax of RFC 8785, and writes -0 as 0. */
  private number(value: number | bigint): string {
    if (Number.isSafeInteger(value)) return String(value);
    if (this.profile === "jcs") {
      return Number.isFinite(value) ? String(value) : this.fail("it is not a finite number");
    }
    if (typeof value === "bigint" && this.profile === "ledger") return String(value);
    return this.fail("it is not a safe integer, within ±(2^53 - 1); write it as a string");
  }

  private object(members: Record<string, unknown>): string {
    const keys = Object.keys(members).sort(this.profile === "ledger" ? byCodePoint : undefined);
    const written: string[] = [];
    for (const key of keys) {
      const value = members[key];
      if (value === undefined) continue;
      if (this.profile === "zlar" && !/^\p{ASCII}+$/u.test(key)) {
        this.fail(`the key ${quoted(key)} is empty or not ASCII`);
      }
      written.push(`${this.string(key)}:${this.child(key, value)}`);
    }
    return `{${written.join(",")}}`;
  }
}

/**
 * The one spelling of a JSON value. `jcs` is RFC 8785; `zlar` adds safe integers and non-empty ASCII keys
 * only; `ledger` takes integers only (a bigint beyond 2^53) and sorts keys by code point.
 * An undefined member is skipped; anything else that is not JSON data is refused.
 */
export function canonicalJson(value: unknown, profile: CanonicalProfile = "jcs"): string {
  if (profile !== "jcs" && profile !== "zlar" && profile !== "ledger") {
    throw new EWalletError("NOT_CANONICAL", "The profile must be jcs, zlar or ledger");
  }
  return new Writer(profile).value(value);
}
