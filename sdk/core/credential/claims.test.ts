import { expect, it } from "vitest";
import { encodeClaims, parseClaims } from "./claims.js";
import { BUILT_IN_SCHEMAS } from "./schema.js";

const schema = {
  schemaId: "sample",
  claims: ["date", "integer", "boolean", "text"].map((type) => ({ name: type, type })),
};
const claims = { date: "1931-11-03", integer: -1, boolean: false, text: "Å" };

it("encodes each type, and leaves 0 for the empty slots alone", () => {
  const slots = encodeClaims(schema, claims);
  expect(slots.slice(0, 3)).toEqual([19311103n, 2n ** 53n - 1n, 1n]);
  expect(slots.slice(4)).toEqual([0n, 0n, 0n, 0n]);
  expect(encodeClaims(schema, { ...claims, integer: Number.MIN_SAFE_INTEGER })[1]).toBe(1n);
});

it("gives composed and decomposed text one value", () => {
  expect(encodeClaims(schema, { ...claims, text: "A\u030a" })).toEqual(encodeClaims(schema, claims));
});

it.each([
  [{ date: "1990-02-30" }, "date must be a real date written YYYY-MM-DD"],
  [{ date: 19900517 }, "date must be a real date written YYYY-MM-DD"],
  [{ integer: 1.5 }, "integer must be a whole number below 2^53"],
  [{ boolean: "true" }, "boolean must be true or false"],
  [{ text: "" }, "text must not be empty"],
  [{ text: "a\ud800" }, "text must not hold control characters"],
  [{ other: 1 }, 'Unknown claim "other": sample has date, integer, boolean, text'],
])("refuses %j without repeating the value", (change, message) => {
  expect(() => parseClaims(schema, { ...claims, ...change })).toThrow(expect.objectContaining({ message }));
});

it("needs every claim, and a country in capitals", () => {
  const { licence } = BUILT_IN_SCHEMAS;
  expect(() => parseClaims(licence, { licenseType: "nurse" })).toThrow("licenseCountry is missing");
  expect(() => parseClaims(licence, { licenseType: "nurse", licenseCountry: "dk" })).toThrow("country code");
});
