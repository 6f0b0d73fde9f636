import fc from "fast-check";
import { poseidon2 } from "poseidon-lite";
import { beforeAll, describe, expect, it } from "vitest";
import { DAY, utcDate } from "../sdk/core/calendar.js";
import { FIELD_MODULUS as P } from "../sdk/core/field.js";
import { definePolicy } from "../sdk/core/policy/define.js";
import { meetsCondition } from "../sdk/core/policy/evaluate.js";
import { inputFor, seconds } from "../sdk/holder/test-support/inputs.js";
import { createTestIssuer } from "../sdk/testing/test-issuer.js";
import { cheatingProver } from "./test-support/cheating-prover.js";

const NOW = seconds("2028-02-29T12:00:00Z");
const MAX = Number.MAX_SAFE_INTEGER;
const issuer = createTestIssuer({ now: () => NOW });
const schemaOf = (types) => ({
  schemaId: "sample",
  claims: types.map((type, at) => ({ name: `c${at}`, type })),
});
const policyOf = (schema, where, pseudonym = false) =>
  definePolicy({ policyId: "sample", version: "1.0.0", schema, where, pseudonym });

let prover;
beforeAll(async () => void (prover = await cheatingProver("claims_v1")));

describe("against the plain evaluator", () => {
  // Credentials and policies draw from the same few neighbouring values, so most cases sit on a boundary.
  const around = (date) => [-1, 0, 1].map((days) => utcDate(seconds(`${date}T00:00:00Z`) + days * DAY));
  const POOLS = {
    date: [...around("2010-02-28"), ...around("2008-02-29"), "0001-01-01", "9999-12-31"],
    integer: [-MAX, -1, 0, 1, 2, MAX],
    text: ["DK", "dk", "Å"],
    boolean: [false, true],
  };

  function tests(type) {
    const value = fc.constantFrom(...POOLS[type]);
    const set = fc.array(value, { minLength: 1, maxLength: 3 });
    const pair = fc.tuple(value, value).map(([a, b]) => (a <= b ? [a, b] : [b, a]));
    const age = fc.constantFrom(18, 20);
    const byOperator = {
      ...{ equals: value, notEquals: value, in: set, notIn: set, reveal: fc.constant(true) },
      ...((type === "date" || type === "integer") && { atLeast: value, atMost: value, between: pair }),
      ...(type === "date" && { ageAtLeast: age, ageUnder: age }),
    };
    return fc.oneof(...Object.entries(byOperator).map(([name, operand]) => fc.record({ [name]: operand })));
  }

  const cases = fc
    .array(fc.constantFrom("date", "date", "integer", "integer", "text", "boolean"), {
      minLength: 1,
      maxLength: 8,
    })
    .chain((types) => {
      const condition = fc
        .nat(types.length - 1)
        .chain((at) => fc.tuple(fc.constant(`c${at}`), tests(types[at])));
      return fc.record({
        schema: fc.constant(schemaOf(types)),
        claims: fc.record(
          Object.fromEntries(types.map((type, at) => [`c${at}`, fc.constantFrom(...POOLS[type])])),
        ),
        wheres: fc.array(fc.array(condition, { minLength: 1, maxLength: 4 }), { minLength: 6, maxLength: 6 }),
      });
    });

  it("agrees on generated credentials and policies", async () => {
    const verdicts = { true: 0, false: 0 };
    const property = fc.asyncProperty(cases, async ({ schema, claims, wheres }) => {
      const held = createTestIssuer({ now: () => NOW }).issue(schema, claims);
      for (const conditions of wheres) {
        const where = {};
        for (const [name, test] of conditions) where[name] = { ...where[name], ...test };
        const policy = policyOf(schema, where);
        const expected = policy.parameters.conditions.every((c) => meetsCondition(c, claims, NOW));
        verdicts[expected]++;
        expect(await prover.accepts(inputFor(policy, held, NOW))).toBe(expected);
      }
    });
    await fc.assert(property, { seed: 8, numRuns: 15 });
    expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(15);
  });
});

describe("at the witness level", () => {
  const schema = schemaOf(["integer", "date", "text", "boolean"]);
  const held = issuer.issue(schema, { c0: 0, c1: "2010-02-28", c2: "DK", c3: false });
  const accepts = (where) => prover.accepts(inputFor(policyOf(schema, where), held, NOW));
  const base = inputFor(policyOf(schema, {}), held, NOW);
  const slot = (...values) => Array.from({ length: 34 }, (_, at) => values[at] ?? 0n);
  const withSlot = (at, ...values) => ({ ...base, conditions: base.conditions.with(at, slot(...values)) });
  const others = Array.from({ length: 31 }, (_, at) => at + 1);

  it.each([
    [{ c0: { atLeast: 0, atMost: 0, between: [0, 0], equals: 0 } }, true],
    [{ c0: { atLeast: 1 } }, false],
    [{ c0: { atMost: -1 } }, false],
    [{ c1: { ageAtLeast: 18, ageUnder: 19 } }, true],
    [{ c1: { ageUnder: 18 } }, false],
    [{ c1: { ageAtLeast: 19 } }, false],
    [{ c0: { in: [...others, 0] } }, true],
    [{ c0: { notIn: [...others, 0] } }, false],
  ])("judges the boundary %j as %s", async (where, expected) => {
    expect(await accepts(where)).toBe(expected);
  });

  it("lets the padding of a set match neither 0 nor false", async () => {
    expect(await accepts({ c0: { in: [1] } })).toBe(false);
    expect(await accepts({ c3: { in: [true] } })).toBe(false);
    expect(await accepts({ c0: { notIn: [1] }, c3: { notIn: [true] } })).toBe(true);
  });

  it("lets an empty claim slot satisfy no test", async () => {
    for (const test of [
      [1n, 7n, 0n, 5n],
      [2n, 7n],
      [3n, 7n, ...Array(32).fill(9n)],
    ]) {
      expect(await prover.accepts(withSlot(0, ...test))).toBe(false);
    }
  });

  it("lets no unused condition slot make up for a failing one, wherever that stands", async () => {
    for (const at of [0, 1, 2, 3]) {
      expect(await prover.accepts(withSlot(at, 2n, 2n, base.claims[2]))).toBe(true);
      expect(await prover.accepts(withSlot(at, 2n, 2n, base.claims[2] + 1n))).toBe(false);
    }
  });

  it.each([
    ["an unknown test", [4n, 0n]],
    ["a ninth claim", [2n, 8n, base.claims[0]]],
    ["a lower bound that wraps the field", [1n, 1n, P - 1n, 99991231n]],
    ["an upper bound that wraps the field", [1n, 1n, 0n, P - 1n]],
    ["a range over a text's hash", [1n, 2n, base.claims[2], base.claims[2]]],
  ])("refuses %s", async (_, values) => {
    expect(await prover.accepts(withSlot(0, ...values))).toBe(false);
  });

  it("refuses to reveal a value that the credential does not hold", async () => {
    const policy = policyOf(schema, { c2: { reveal: true } });
    const lie = {
      ...held,
      credential: { ...held.credential, claims: { ...held.credential.claims, c2: "DE" } },
    };
    const honest = inputFor(policy, held, NOW);
    expect(await prover.accepts(honest)).toBe(true);
    expect(await prover.accepts({ ...honest, conditions: inputFor(policy, lie, NOW).conditions })).toBe(
      false,
    );
  });

  it("allows exactly one pseudonym at a site, and none unless asked", async () => {
    const asked = inputFor(policyOf(schema, {}, true), held, NOW);
    expect(await prover.accepts(asked)).toBe(true);
    for (const cheat of [
      { ...asked, pseudonym: 0n },
      { ...asked, pseudonym: poseidon2([asked.holderSecret + 1n, asked.originHash]) },
      { ...asked, pseudonym: poseidon2([asked.holderSecret, asked.originHash + 1n]) },
      { ...asked, wantsPseudonym: 2n, pseudonym: (2n * asked.pseudonym) % P },
      { ...base, pseudonym: asked.pseudonym },
    ]) {
      expect(await prover.accepts(cheat)).toBe(false);
    }
  });
});
