import { expect, it } from "vitest";
import { definePolicy } from "./define.js";

const base = { policyId: "eu_doctor", version: "1.0.0", schema: "licence" };
const countries = (count) =>
  Array.from({ length: count }, (_, n) => String.fromCharCode(65 + (n >> 3), 65 + (n & 7)));

it("builds a claims_v1 policy that carries no labels", () => {
  const where = { licenseType: { equals: "medical_doctor" }, licenseCountry: { in: countries(32) } };
  expect(definePolicy({ ...base, pseudonym: true, where })).toMatchObject({
    circuitId: "claims_v1",
    compatibleVersions: "1.x",
    parameters: {
      pseudonym: true,
      conditions: [
        { claim: "licenseType", operator: "equals", value: "medical_doctor" },
        { claim: "licenseCountry", operator: "in", value: countries(32) },
      ],
    },
  });
  expect(JSON.stringify(definePolicy(base))).not.toMatch(/label|title/);
});

it.each([
  [
    { where: { speciality: { equals: "x" } } },
    'Unknown claim "speciality": licence has licenseType, licenseCountry',
  ],
  [{ where: { licenseType: { equals: 5 } } }, "licenseType must be text"],
  [{ where: { licenseType: { equals: undefined } } }, "licenseType must be text"],
  [
    { where: { licenseType: { atLeast: "a" } } },
    "licenseType has the type text, and atLeast needs date or integer",
  ],
  [{ where: { licenseType: { like: "a" } } }, 'unknown condition "like"'],
  [{ where: { licenseType: "nurse" } }, "licenseType needs a condition"],
  [{ where: { licenseType: {} } }, "licenseType needs a condition"],
  [{ where: { licenseType: { reveal: false } } }, "reveal takes true"],
  [{ where: { licenseType: { equals: "nurse\u200b" } } }, "invisible characters"],
  [{ where: { licenseType: { equals: "a” or “b" } } }, "quotation marks"],
  [{ where: { licenseCountry: { equals: "dk" } } }, "country code"],
  [{ where: { licenseCountry: { in: [] } } }, "at least one value"],
  [{ where: { licenseCountry: { in: countries(33) } } }, "too many values (33); a set holds at most 32"],
  [
    { schema: "identity", where: { birthDate: { between: ["2001-01-01", "2000-01-01"] } } },
    "lowest value above",
  ],
  [{ schema: "identity", where: { birthDate: { ageAtLeast: 17.5 } } }, "must be a whole number"],
  [
    { where: { licenseType: { equals: "a", notEquals: "b", in: ["a"], notIn: ["b"], reveal: true } } },
    "Too many conditions (5); a policy joins at most 4",
  ],
  [{ schema: "passport" }, 'Unknown schema "passport"'],
  [{ version: "1" }, "must be a version"],
  [{ policyId: "over 18!" }, "policyId must be a letter"],
  [{ defaultExpiry: "4d" }, "must be at most 72h"],
  [{ label: "Just your age" }, "label is not a known field"],
])("refuses %j", (change, message) => {
  expect(() => definePolicy({ ...base, ...change })).toThrow(message);
});

const withType = (equals) => () => definePolicy({ ...base, where: { licenseType: { equals } } });

it.each(["læge", "Children’s nurse (level 2)", "a_b@c.example", "€5–10", "医師", "चिकित्सक", "طبيب", "🦷"])(
  "takes the value %s",
  (value) => expect(withType(value)).not.toThrow(),
);

it.each([
  ..."\u02ee\u201f\uff02\u2033\u275e\u301e\u2800\u3164\u00a0",
  "''",
  "’’",
  "\u0316".repeat(4),
  "x".repeat(99),
])("refuses a value that could pass for the wallet's own words, or hide them (%#)", (trick) =>
  expect(withType(`a${trick}b`)).toThrow(/plain text|at most 100/),
);
