import fc from "fast-check";
import { expect, test } from "vitest";
import { canonicalJson } from "../../core/json/canonical.js";
import { resign } from "../test-support/prover.js";
import { startSite } from "../test-support/site.js";
import { MAX_ENVELOPE_BYTES, MAX_ENVELOPE_DEPTH } from "./read.js";

const nested = (depth: number): unknown => (depth === 0 ? 0 : [nested(depth - 1)]);

test("values that are not plain JSON are malformed, and quickly", async () => {
  const site = await startSite();
  const good = await site.envelope();
  const cycle: Record<string, unknown> = { ...good };
  cycle.self = cycle;
  const revoked = Proxy.revocable({}, {});
  revoked.revoke();
  const throwing = Object.defineProperty({ ...good }, "nonce", {
    enumerable: true,
    get: () => {
      throw new Error("no");
    },
  });
  const shared = Array.from({ length: 6 }).reduce((inner) => Array(1000).fill(inner), 0);
  const text = JSON.stringify(good);
  const values = [
    ...[
      undefined,
      null,
      7,
      7n,
      true,
      "",
      "envelope",
      Symbol(),
      () => good,
      [],
      [good],
      new Map(),
      new Date(),
    ],
    ...[cycle, revoked.proxy, throwing, text.slice(0, -1), Buffer.from([0xff]), "[".repeat(30_000)],
    text.replace("{", '{"origin":"https://evil.example",'),
    text.replace("{", `{${" ".repeat(MAX_ENVELOPE_BYTES)}`),
    ...[shared, new Array(2 ** 32 - 1), "x".repeat(1e8), NaN, "\ud800", nested(MAX_ENVELOPE_DEPTH)].map(
      (extra) => ({ ...good, extra }),
    ),
  ];
  for (const [at, value] of values.entries())
    expect(await site.reason(value), `value ${at}`).toBe("MALFORMED_ENVELOPE");
  expect(await site.reason({})).toBe("MISSING_FIELD");
  expect(await site.reason(resign(good, { extra: nested(MAX_ENVELOPE_DEPTH - 1) }))).toBe("VALID");
});

test("a value that changes while it is checked is judged as it first was", async () => {
  const site = await startSite();
  const [good, other] = [await site.envelope(), await site.envelope()];
  const changing = resign(good, { proof: structuredClone(other.proof) });
  const verdict = site.reason(changing);
  Object.assign(changing.proof, good.proof);
  expect(await verdict).toBe("INVALID_PROOF");
});

test("fuzzing gives no throw, no internal error and no VALID", async () => {
  const site = await startSite();
  const good = await site.envelope();
  const text = JSON.stringify(good);
  const pathsOf = (value: unknown): string[][] =>
    typeof value === "object"
      ? Object.entries(value!).flatMap(([key, inner]) => [
          [key],
          ...pathsOf(inner).map((path) => [key, ...path]),
        ])
      : [];
  const replacement = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.bigInt(0n, 2n ** 255n).map(String),
    fc.constant(undefined),
  );
  const edited = fc.tuple(fc.constantFrom(...pathsOf(good)), replacement).map(([path, value]) => {
    const copy = JSON.parse(text);
    const parent = path.slice(0, -1).reduce((node, key) => node[key], copy);
    parent[path.at(-1)!] = Array.isArray(parent) ? (value ?? null) : value;
    return copy;
  });
  const resigned = edited
    .map((envelope) => resign(envelope))
    .filter(
      (envelope) => canonicalJson({ ...envelope, signature: 0 }) !== canonicalJson({ ...good, signature: 0 }),
    );
  const spliced = fc
    .tuple(fc.nat(text.length - 1), fc.nat(3), fc.string({ unit: "binary-ascii", maxLength: 3 }))
    .map(([at, cut, insert]) => text.slice(0, at) + insert + text.slice(at + cut))
    .filter((changed) => changed.replace(/\s/g, "") !== text);
  const anything = fc.anything({
    withBigInt: true,
    withMap: true,
    withTypedArray: true,
    withNullPrototype: true,
    withSparseArray: true,
  });

  const seen = new Set<string>();
  await fc.assert(
    fc.asyncProperty(fc.oneof(anything, resigned, resigned, spliced), async (value) => {
      const reason = await site.reason(value);
      seen.add(reason);
      return reason !== "VALID" && reason !== "INTERNAL_ERROR";
    }),
    { seed: 11, numRuns: 3000 },
  );
  // It reached the late checks too, and left the nonce unspent.
  expect([...seen]).toEqual(
    expect.arrayContaining(["INVALID_SIGNATURE", "UNTRUSTED_ISSUER", "INVALID_PROOF"]),
  );
  expect(await site.reason(good)).toBe("VALID");
});
