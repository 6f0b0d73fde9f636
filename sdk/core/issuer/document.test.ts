import { expect, it } from "vitest";
import { createTestIssuer } from "../../testing/test-issuer.js";
import { generateSigningKey } from "../zlar/keys.js";
import { signIssuerDocument, verifyIssuerDocument } from "./document.js";
import { downloadIssuerDocument, downloadStatusList } from "./download.js";

const issuer = createTestIssuer({ now: () => 1000 });
const pinned = { issuer: issuer.origin, fingerprint: issuer.fingerprint };

it("takes the pinned issuer's document and list", async () => {
  const document = await downloadIssuerDocument(issuer, pinned);
  const { keyId } = document.keys[0];
  expect(await downloadStatusList(issuer, document, keyId)).toMatchObject({ keyId });
});

it("refuses a document that is altered, from elsewhere or under another identity", () => {
  const document = issuer.document();
  const impostor = createTestIssuer({ now: () => 1000 }).document();
  expect(() => verifyIssuerDocument({ ...document, name: "Other" }, pinned)).toThrow("not signed");
  expect(() => verifyIssuerDocument(document, { issuer: "https://other.example" })).toThrow("is for");
  expect(() => verifyIssuerDocument(impostor, pinned)).toThrow("pinned fingerprint");
  expect(() => verifyIssuerDocument(impostor, { issuer: issuer.origin, previous: document })).toThrow(
    "pinned fingerprint",
  );
});

it("refuses an issuer that adopts another's key", () => {
  const { name, schemas, keys, sequence, issuedAt, expiresAt } = issuer.document();
  const content = { issuer: "https://thief.example", name, schemas, keys, sequence, issuedAt, expiresAt };
  const stolen = signIssuerDocument(content, generateSigningKey().privateKey);
  expect(() => verifyIssuerDocument(stolen, { issuer: stolen.issuer })).toThrow("not its own");
});

it("refuses a document or list older than one already seen", async () => {
  const [old, oldList, previous, previousList] = [
    issuer.document(),
    issuer.statusList(),
    issuer.document(),
    issuer.statusList(),
  ];
  expect(() => verifyIssuerDocument(old, { ...pinned, previous })).toThrow("older");
  const replay = { fetch: async () => Response.json(oldList) };
  await expect(downloadStatusList(replay, previous, oldList.keyId, previousList)).rejects.toThrow("older");
});

it("stops reading an endless answer, and names a failing status", async () => {
  const endless = new ReadableStream({ pull: (stream) => stream.enqueue(new Uint8Array(65_536)) });
  const answering = (response) => downloadIssuerDocument({ fetch: async () => response }, pinned);
  await expect(answering(new Response(endless))).rejects.toThrow("larger than 131072 bytes");
  await expect(answering(new Response("", { status: 503 }))).rejects.toThrow("status 503");
});
