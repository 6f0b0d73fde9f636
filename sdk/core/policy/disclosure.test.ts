import { expect, it } from "vitest";
import { definePolicy } from "./define.js";
import { disclosureOf } from "./disclosure.js";

const NOW = Date.UTC(2026, 5, 15) / 1000;
const schema = {
  schemaId: "sample",
  claims: ["date", "integer", "text", "boolean"].map((type) => ({ name: type, type })),
};

it.each([
  ["date", { ageAtLeast: 18 }, "tested"],
  ["date", { ageAtLeast: 18, ageUnder: 65 }, "tested"],
  ["date", { ageAtLeast: 30, ageUnder: 31 }, "narrow"],
  ["date", { ageUnder: 1 }, "narrow"],
  ["date", { ageAtLeast: 36, atLeast: "1990-05-01" }, "narrow"],
  ["date", { between: ["1990-05-17", "1990-05-18"] }, "narrow"],
  ["date", { in: ["1990-05-17", "1950-01-01", "1960-01-01", "1970-01-01"] }, "narrow"],
  ["date", { reveal: true, ageAtLeast: 18 }, "revealed"],
  ["integer", { between: [1, 10] }, "tested"],
  ["integer", { atLeast: 5, atMost: 6 }, "narrow"],
  ["integer", { between: [1, 10], notIn: [1, 2, 3, 4, 5, 6, 7, 8] }, "narrow"],
  ["text", { notEquals: "a" }, "tested"],
  ["integer", { in: [1234, -1, -2, -3] }, "narrow"],
  ["text", { in: [..."abcd"] }, "narrow"],
  ["text", { equals: "a" }, "narrow"],
  ["boolean", { notEquals: true }, "narrow"],
])("%s with %j is %s", (name, tests, expected) => {
  const { parameters } = definePolicy({ policyId: "p", version: "1.0.0", schema, where: { [name]: tests } });
  const hidden = Object.fromEntries(schema.claims.map((claim) => [claim.name, "hidden"]));
  expect(Object.fromEntries(disclosureOf(parameters, NOW))).toEqual({ ...hidden, [name]: expected });
});

it.each([
  [{ in: ["DK", "DE", "FR", "ES"] }, "tested"],
  [{ in: ["DK", "DE", "FR", "ES"], notEquals: "ES" }, "narrow"],
  [{ in: ["DK", "AA", "QM", "XX"] }, "narrow"],
])("counts real countries alone: %j is %s", (licenseCountry, expected) => {
  const { parameters } = definePolicy({
    policyId: "p",
    version: "1.0.0",
    schema: "licence",
    where: { licenseCountry },
  });
  expect(disclosureOf(parameters, NOW).get("licenseCountry")).toBe(expected);
});
