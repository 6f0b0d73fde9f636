import { expect, it } from "vitest";
import { BUILT_IN_SCHEMAS, parseSchema, schemaHash } from "./schema.js";

const claim = (name, type = "text") => ({ name, type });
const club = { schemaId: "club", claims: [claim("tier"), claim("since", "date")] };

it("hashes the id and the claims' names, types and order, and no label", () => {
  const labelled = { ...club, title: "Club", claims: club.claims.map((c) => ({ ...c, label: "A label" })) };
  expect(schemaHash(labelled)).toBe(schemaHash(club));
  const others = [
    { ...club, schemaId: "guild" },
    { ...club, claims: club.claims.toReversed() },
    { ...club, claims: [claim("tier"), claim("since", "integer")] },
  ];
  expect(new Set([club, ...others].map(schemaHash)).size).toBe(4);
});

it("reads the built-in schemas", () => {
  for (const schema of Object.values(BUILT_IN_SCHEMAS)) expect(parseSchema(schema)).toEqual(schema);
});

it.each([
  [{ ...club, claims: [] }, /at least one claim/],
  [{ ...club, claims: [..."abcdefghi"].map((name) => claim(name)) }, /at most 8 claims/],
  [{ ...club, claims: [claim("first_name"), claim("firstName")] }, /repeats a name/],
  [{ ...club, claims: [claim("not_before")] }, /must not be reference/],
  [{ ...club, claims: [claim("__proto__")] }, /claims.0.name must be a letter/],
  [{ ...club, claims: [claim("tier", "float")] }, /claims.0.type must be/],
  [{ ...club, title: "Club\u202e" }, /control characters/],
  [{ ...club, schemaId: "identity" }, /built-in schema/],
  [{ ...club, version: 2 }, /version is not 1/],
  [{ ...club, colour: "red" }, /colour is not a known field/],
  [{ claims: club.claims }, /schemaId is missing/],
])("refuses %j", (schema, message) => {
  expect(() => parseSchema(schema)).toThrow(message);
});
