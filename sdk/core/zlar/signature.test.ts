import { createHash, generateKeyPairSync, sign } from "node:crypto";
import fc from "fast-check";
import { expect, it } from "vitest";
import {
  generateSigningKey,
  privateKeyFromPem,
  privateKeyToPem,
  publicKeyFromPem,
  publicKeyToPem,
} from "./keys.js";
import { signZlar, verifyZlar } from "./signature.js";

const PEM = {
  publicKeyEncoding: { type: "spki", format: "pem" },
  privateKeyEncoding: { type: "pkcs8", format: "pem" },
} as const;
const pair = generateKeyPairSync("ed25519", PEM);
const [privateKey, publicKey] = [privateKeyFromPem(pair.privateKey), publicKeyFromPem(pair.publicKey)];

it("writes PEM as OpenSSL does, and reads it with CRLF and text around it", () => {
  expect([privateKeyToPem(privateKey), publicKeyToPem(publicKey)]).toEqual([pair.privateKey, pair.publicKey]);
  expect(publicKeyFromPem(`our key\n${pair.publicKey}\n`.replaceAll("\n", "\r\n"))).toEqual(publicKey);
});

it("says what is wrong with a key", () => {
  expect(() => privateKeyFromPem(pair.publicKey)).toThrow("but found PUBLIC KEY");
  expect(() => privateKeyFromPem(pair.privateKey.slice(0, 60))).toThrow("damaged");
  expect(() => publicKeyFromPem(generateKeyPairSync("x25519", PEM).publicKey)).toThrow("not an Ed25519 key");
  const privateKeyEncoding = { ...PEM.privateKeyEncoding, cipher: "aes-256-cbc", passphrase: "secret" };
  const encrypted = generateKeyPairSync("ed25519", { ...PEM, privateKeyEncoding }).privateKey;
  expect(() => privateKeyFromPem(encrypted)).toThrow("encrypted");
});

it("signs the hex digest's bytes, in both encodings, as OpenSSL would", () => {
  const digest = createHash("sha256").update('{"a":{"signature":"kept"},"b":"é"}').digest("hex");
  const expected = sign(null, Buffer.from(digest), pair.privateKey);
  const document = { b: "é", signature: "replaced", a: { signature: "kept" } };
  for (const [version, encoding] of [
    ["v0", "base64"],
    ["v1", "base64url"],
  ] as const) {
    const signed = signZlar(document, privateKey, version);
    expect(signed.signature).toBe(expected.toString(encoding));
    expect(verifyZlar(signed, publicKey)).toBe(true);
  }
});

it("verifies only the document that was signed, under its key", () => {
  const other = generateSigningKey().publicKey;
  const members = fc.dictionary(fc.stringMatching(/^[a-z]{1,5}$/), fc.oneof(fc.integer(), fc.string()));
  const bound = fc.property(members, (document) => {
    const signed = signZlar(document, privateKey);
    expect(verifyZlar(signed, publicKey)).toBe(true);
    expect(verifyZlar({ ...signed, ["__proto__"]: 1 }, publicKey)).toBe(false);
    expect(verifyZlar(signed, other)).toBe(false);
  });
  fc.assert(bound, { seed: 1, numRuns: 10 });
});

it("gives false, never an error, for bad evidence", () => {
  const signed = signZlar({ a: 1 }, privateKey);
  const spellings = [1, "", `${signed.signature} `, `${signed.signature.slice(0, -1)}B`];
  const bad = [
    null,
    [],
    "x",
    { a: 1 },
    { ...signed, a: 1.5 },
    ...spellings.map((signature) => ({ a: 1, signature })),
  ];
  for (const document of bad) expect(verifyZlar(document, publicKey)).toBe(false);
  expect(() => signZlar([1], privateKey)).toThrow("JSON object");
});

it("refuses the neutral point as a key, under which one signature fits every document", () => {
  const neutral = Buffer.alloc(32).fill(1, 0, 1);
  const signature = Buffer.concat([neutral, Buffer.alloc(32)]).toString("base64url");
  expect(verifyZlar({ a: 1, signature }, neutral)).toBe(false);
});
