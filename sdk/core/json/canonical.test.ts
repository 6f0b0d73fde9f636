import { readFileSync } from "node:fs";
import canonicalize from "canonicalize";
import fc from "fast-check";
import { expect, it } from "vitest";
import { canonicalJson } from "./canonical.js";
import { readJson } from "./read.js";
import { itWithVectors, published, publishedPath } from "./test-support/published.js";

const SEEDED = { seed: 8785, numRuns: 500 };

itWithVectors("passes the RFC 8785 vectors", () => {
  for (const name of ["arrays", "french", "structures", "unicode", "values", "weird"]) {
    const read = (side: string) => readFileSync(publishedPath(`jcs/${name}.${side}.json`));
    expect(canonicalJson(readJson(read("input")))).toBe(read("output").toString());
  }
});

itWithVectors("passes the 28 ZLAR vectors", () => {
  const { vectors } = published("zlar/canonicalization-vectors.json");
  expect(vectors).toHaveLength(28);
  for (const { input, expected } of vectors) expect(canonicalJson(input, "zlar")).toBe(expected);
});

it("agrees with an independent RFC 8785 writer, and is stable when read back", () => {
  const agree = fc.property(fc.jsonValue({ stringUnit: "binary" }), (value) => {
    const text = canonicalJson(value);
    expect(text).toBe(canonicalize(value));
    expect(canonicalJson(readJson(text))).toBe(text);
  });
  fc.assert(agree, SEEDED);
});

it("sorts ledger keys as their UTF-8 bytes sort", () => {
  const key = fc.string({
    unit: fc.constantFrom("1", "9", "a", "\ud7ff", "\ue000", "\uffff", "\u{10000}", "😀"),
    maxLength: 3,
  });
  const agree = fc.property(fc.uniqueArray(key), (keys) => {
    const members = keys
      .toSorted((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b)))
      .map((name) => `"${name}":0`);
    expect(canonicalJson(Object.fromEntries(keys.map((name) => [name, 0])), "ledger")).toBe(
      `{${members.join(",")}}`,
    );
  });
  fc.assert(agree, SEEDED);
});

it.each([
  ["jcs", '{"\uff5e":1,"😀":2}', '{"😀":2,"\uff5e":1}'],
  ["ledger", '{"😀":2,"\uff5e":1}', '{"\uff5e":1,"😀":2}'],
  ["ledger", '{"9":1,"10":2,"":3}', '{"":3,"10":2,"9":1}'],
  ["zlar", '{"b":-0,"__proto__":{"x":1}}', '{"__proto__":{"x":1},"b":0}'],
  ["jcs", '[1e21,1e-7,0.10,-0,"\\u007f\\u001f\\/"]', '[1e+21,1e-7,0.1,0,"\u007f\\u001f/"]'],
] as const)("%s writes %s", (profile, input, output) => {
  expect(canonicalJson(readJson(input), profile)).toBe(output);
});

it("writes a bigint only in the ledger profile, and skips undefined members", () => {
  expect(canonicalJson({ n: 2n ** 64n, gone: undefined }, "ledger")).toBe('{"n":18446744073709551616}');
  expect(() => canonicalJson(2n ** 64n, "zlar")).toThrow("safe integer");
  expect(() => canonicalJson(1n)).toThrow("finite number");
});

const cycle: unknown[] = [];
cycle.push(cycle);

it.each([
  ["zlar", { a: [0, 1.5] }, "$.a[1]: it is not a safe integer"],
  ["zlar", 2 ** 53, "safe integer"],
  ["ledger", { "a b": 2 ** 53 }, '$["a b"]: it is not a safe integer'],
  ["zlar", { "": 1 }, "empty or not ASCII"],
  ["zlar", { é: 1 }, "empty or not ASCII"],
  ["jcs", NaN, "finite"],
  ["jcs", { "\ud800": 1 }, "lone surrogate"],
  ["jcs", [undefined], "not JSON data"],
  ["jcs", new Array(1), "not JSON data"],
  ["jcs", { at: new Date(0) }, "$.at: it is not JSON data"],
  ["jcs", new Map(), "not JSON data"],
  ["jcs", cycle, "holds itself"],
] as const)("%s refuses case %#", (profile, value, message) => {
  expect(() => canonicalJson(value, profile)).toThrow(message);
});
