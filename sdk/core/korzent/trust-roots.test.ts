import { expect, it } from "vitest";
import { didKeyOf } from "../ledger/did-key.js";
import { privateKeyToPem, publicKeyToPem } from "../zlar/keys.js";
import { roots, signer } from "./test-support/sample.js";
import { parseTrustRoots } from "./trust-roots.js";

const { publicKey } = roots[0]!;
const spelled = (encoding: BufferEncoding) => Buffer.from(publicKey).toString(encoding);

it("reads a key in every spelling, among comments and CRLF", () => {
  const keys = [
    spelled("base64url"),
    spelled("base64"),
    `  ${spelled("hex")} # old`,
    didKeyOf(publicKey),
    publicKeyToPem(publicKey),
  ];
  const text = ["# keys", "", ...keys, `root k1 ${spelled("base64url")}`].join("\n").replaceAll("\n", "\r\n");
  expect(parseTrustRoots(text)).toEqual([...keys.map(() => ({ publicKey })), ...roots]);
  expect(parseTrustRoots(Buffer.from(`\uFEFF${text}`, "utf16le"))).toEqual(parseTrustRoots(text));
});

it.each([
  ["# nothing\n", "no public key"],
  [`${publicKeyToPem(publicKey)}nonsense`, "Line 4"],
  [`root ${spelled("hex")}`, "Line 1"],
  [spelled("base64url").slice(4), "Line 1"],
  [privateKeyToPem(signer.privateKey), "private key"],
])("refuses file %#", (text, message) => expect(() => parseTrustRoots(text)).toThrow(message));
