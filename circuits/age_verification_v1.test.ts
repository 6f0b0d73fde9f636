import { afterEach, beforeAll, describe, expect, it, vi } from "vitest";
import { FIELD_MODULUS as P } from "../sdk/core/field.js";
import { meetsCondition } from "../sdk/core/policy/evaluate.js";
import { inputFor, seconds } from "../sdk/holder/test-support/inputs.js";
import { createTestIssuer } from "../sdk/testing/test-issuer.js";
import { cheatingProver } from "./test-support/cheating-prover.js";

const issuer = createTestIssuer({ now: () => seconds("2040-01-01T00:00:00Z") });
let prover;
beforeAll(async () => void (prover = await cheatingProver("age_verification_v1")));
afterEach(() => vi.unstubAllEnvs());

describe.each(["UTC", "Pacific/Kiritimati", "Pacific/Pago_Pago"])("age in the time zone %s", (zone) => {
  it.each([
    ["2008-06-15", 18, "2026-06-14T23:59:59Z", false],
    ["2008-06-15", 18, "2026-06-15T00:00:00Z", true],
    ["2008-02-29", 18, "2026-02-28T23:59:59Z", false],
    ["2008-02-29", 18, "2026-03-01T00:00:00Z", true],
    ["2010-03-01", 18, "2028-02-29T12:00:00Z", false],
    ["2009-01-01", 18, "2026-12-31T23:59:59Z", false],
    ["1931-11-03", 18, "2026-06-15T12:00:00Z", true],
    ["2006-06-15", 21, "2027-06-14T12:00:00Z", false],
    ["2006-06-15", 21, "2027-06-15T12:00:00Z", true],
  ])("born %s, at least %i at %s: %s", async (birthDate, age, instant, expected) => {
    vi.stubEnv("TZ", zone);
    expect(new Date().getTimezoneOffset() === 0).toBe(zone === "UTC");
    const now = seconds(instant);
    const condition = { claim: "birthDate", operator: "ageAtLeast", value: age } as const;
    expect(meetsCondition(condition, { birthDate }, now)).toBe(expected);
    expect(
      await prover.accepts(inputFor(`age_over_${age}`, issuer.issue("identity", { birthDate }), now)),
    ).toBe(expected);
  });
});

describe("a child's cheats", () => {
  const now = seconds("2026-06-15T12:00:00Z");
  const child = inputFor("age_over_18", issuer.issue("identity", { birthDate: "2015-01-01" }), now);

  it("starts from an input that fails on age alone", async () => {
    expect(await prover.accepts(child)).toBe(false);
    expect(await prover.accepts({ ...child, minimumAge: 11n })).toBe(true);
  });

  it.each([
    ["a negative age", { minimumAge: P - 1n }],
    ["an age that is a fraction of the field", { minimumAge: (P + 1n) / 2n }],
    ["a date that wraps the field", { today: P - 1n }],
    ["a date in another year than currentYear", { today: 20400101n }],
    ["a year that wraps the field", { minimumAge: 11n, currentYear: 2026n - (P + 1n) / 2n }],
    ["an earlier birth date", { claims: child.claims.with(0, 19900101n) }],
  ])("refuses %s", async (_, change) => {
    expect(await prover.accepts({ ...child, ...change })).toBe(false);
  });
});
