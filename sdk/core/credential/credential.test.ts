import { expect, it } from "vitest";
import { hasValidSignature, parseCredential, validityAt } from "./credential.js";
import stored from "./fixtures/credential-v1.json";

it("opens a stored version 1 credential, with a claim of each type", () => {
  const credential = parseCredential(stored);
  expect(credential).toEqual(stored);
  expect(hasValidSignature(credential)).toBe(true);
});

it.each([
  { claims: { ...stored.claims, points: 40 } },
  { schema: { ...stored.schema, schemaId: "other" } },
  { holderCommitment: "1" },
  { notBefore: 1 },
  { expiresAt: stored.expiresAt + 86_400 },
  { statusIndex: stored.statusIndex ^ 1 },
])("signs %j", (change) => {
  expect(hasValidSignature(parseCredential({ ...stored, ...change }))).toBe(false);
});

it.each([
  [{ version: 2 }, /version is not 1/],
  [{ expiresAt: stored.expiresAt + 1 }, /midnight UTC/],
  [{ notBefore: stored.expiresAt }, /must start before it expires/],
  [{ statusIndex: 2 ** 21 }, /statusIndex/],
])("refuses %j", (change, message) => {
  expect(() => parseCredential({ ...stored, ...change })).toThrow(message);
});

it("is good from notBefore up to, and not at, expiresAt", () => {
  const states = [9, 10, 19, 20].map((now) => validityAt({ notBefore: 10, expiresAt: 20 }, now));
  expect(states).toEqual(["NOT_YET_VALID", "VALID", "VALID", "EXPIRED_CREDENTIAL"]);
});
