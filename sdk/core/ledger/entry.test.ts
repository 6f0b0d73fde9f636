import { createHash, verify } from "node:crypto";
import { readFileSync } from "node:fs";
import { blake3 } from "@noble/hashes/blake3.js";
import fc from "fast-check";
import { expect, it } from "vitest";
import { generateSigningKey, publicKeyOf, publicKeyToPem } from "../zlar/keys.js";
import { commitMessageOf, ledgerRefs } from "./commit.js";
import { didKeyOf, publicKeyFromDid } from "./did-key.js";
import { attestEntry, createEntry, entryIdOf } from "./entry.js";
import { verifyEntry } from "./verify.js";

const privateKey = new Uint8Array(32).fill(7);
const publicKey = publicKeyOf(privateKey);
const time = 1_800_000_000;
const payload = { type: "text/json", data: { 9: 1, 10: 2, "😀": 3, "\uff5e": 4 } };
const entry = createEntry({ parent: null, payload, time, author: { id: "shop" } }, privateKey);
const codeOf = (value: unknown, options = {}) => verifyEntry(value, [publicKey], options).code ?? "OK";

it("hashes the entry without id and attestations, and signs the id", () => {
  const preimage = Buffer.from(
    '{"author":{"id":"shop"},"parent":null,"payload":{"data":{"10":2,"9":1,"\uff5e":4,"😀":3},"type":"text/json"},"timestamp":"2027-01-15T08:00:00Z"}',
  );
  expect(entry.id).toBe(Buffer.from(blake3(preimage)).toString("hex"));
  expect(commitMessageOf(entry)).toContain(
    `\nLK-SHA256: ${createHash("sha256").update(preimage).digest("hex")}\n`,
  );
  const signature = Buffer.from(entry.attestations[0]!.signature, "base64url");
  expect(verify(null, Buffer.from(`ledger-entry:${entry.id}`), publicKeyToPem(publicKey), signature)).toBe(
    true,
  );
  expect(entry).toEqual(JSON.parse(readFileSync(new URL("fixtures/entry.json", import.meta.url), "utf8")));
});

it("spells a key as the did:key method does", () => {
  const did = "did:key:z6MkiTBz1ymuepAQ4HEHYSF1H8quG5GLVVQR3djdX3mDooWp";
  expect(didKeyOf(publicKeyOf(new Uint8Array(32)))).toBe(did);
  expect(publicKeyFromDid(did)).toEqual(publicKeyOf(new Uint8Array(32)));
  for (const other of [did.replace("z6Mk", "z6LS"), `${did}1`, "did:key:z0"])
    expect(publicKeyFromDid(other)).toBeUndefined();
});

it("names each fault", () => {
  const [attestation] = entry.attestations;
  const forged = { ...entry, payload: { ...payload, data: 1 } };
  expect(codeOf(entry, { parent: null })).toBe("OK");
  expect(codeOf(forged)).toBe("ID_MISMATCH");
  expect(codeOf({ ...forged, id: entryIdOf(forged) })).toBe("INVALID_ATTESTATION");
  expect(codeOf(entry, { parent: entry.id })).toBe("PARENT_MISMATCH");
  expect(codeOf({ ...entry, attestations: [] })).toBe("UNTRUSTED_SIGNER");
  expect(codeOf({ ...entry, attestations: [{ ...attestation, algorithm: "p256" }] })).toBe(
    "INVALID_ATTESTATION",
  );
  for (const changes of [
    { extra: 1 },
    { ["__proto__"]: 1 },
    { timestamp: "2027-02-30T00:00:00Z" },
    { payload: { ...payload, data: 0.5 } },
  ]) {
    expect(codeOf({ ...entry, ...changes })).toBe("MALFORMED_ENTRY");
  }
});

it("takes a second attestation without changing the id", () => {
  const witness = generateSigningKey();
  expect(verifyEntry(entry, [witness.publicKey]).valid).toBe(false);
  const attested = attestEntry(entry, witness.privateKey, { time, scope: "witness" });
  expect(verifyEntry(attested, [witness.publicKey])).toMatchObject({ valid: true, entry: { id: entry.id } });
});

it("neither throws on nor accepts arbitrary values", () => {
  const refused = fc.property(
    fc.constantFrom("id", "timestamp", "author", "payload", "attestations"),
    fc.anything(),
    (field, value) => {
      expect([codeOf(value), codeOf({ ...entry, [field]: value })]).not.toContain("OK");
    },
  );
  fc.assert(refused, { seed: 1, numRuns: 300 });
});

it("refuses milliseconds for a time, and a namespace that is not one name", () => {
  expect(() => createEntry({ parent: null, payload, time: time * 1000 }, privateKey)).toThrow("Unix seconds");
  for (const name of ["", "../heads/main", "a b", "-x", "a.lock", "a\n"])
    expect(() => ledgerRefs(name)).toThrow("namespace");
});
