import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { createTestIssuer } from "../../sdk/testing/test-issuer.js";
import { readBackup, writeBackup } from "./backup.js";

const PASSPHRASE = "blåbær pie on Tuesday";
const TEXT = readFileSync(new URL("../fixtures/backup-v1.json", import.meta.url), "utf8");
const FILE = JSON.parse(TEXT);

const read = (content: string | Uint8Array<ArrayBuffer>) => readBackup(new Blob([content]), PASSPHRASE);
const changed = (changes: object) => JSON.stringify({ ...FILE, ...changes });

it("reads the first release's backup, also as Notepad saves it", async () => {
  const { credentials, blockedSites } = await read(
    Buffer.from(`\ufeff${TEXT.replaceAll("\n", "\r\n")}`, "utf16le"),
  );
  expect(credentials.map(({ credential }) => credential.schema.schemaId).sort()).toEqual([
    "identity",
    "licence",
    "membership",
  ]);
  expect(blockedSites).toEqual(["https://blocked.example"]);
});

it.each([
  ["an empty file", "", "NOT_A_BACKUP"],
  ["other JSON", '{"format":"ewallet-history","version":1}', "NOT_A_BACKUP"],
  ["half a file", TEXT.slice(0, 5000), "NOT_A_BACKUP"],
  ["a file past the limit", new Uint8Array(65 * 1024 * 1024), "NOT_A_BACKUP"],
  ["a later version", changed({ version: 2, kdf: "anything" }), "NEWER_BACKUP"],
  ["a cost that would exhaust memory", changed({ kdf: { ...FILE.kdf, N: 2 ** 30 } }), "DAMAGED_BACKUP"],
  ["broken base64", changed({ data: "?" }), "DAMAGED_BACKUP"],
  [
    "one changed letter",
    changed({ data: (FILE.data[0] === "A" ? "B" : "A") + FILE.data.slice(1) }),
    "BACKUP_PASSPHRASE",
  ],
])("refuses %s", async (_, content, code) => {
  await expect(read(content)).rejects.toMatchObject({ code });
});

it("refuses a well-encrypted backup of an altered credential", async () => {
  const held = createTestIssuer({ now: () => 1_800_000_000 }).issue("identity", { birthDate: "2020-01-01" });
  held.credential.claims.birthDate = "1990-01-01";
  await expect(
    read(await writeBackup({ credentials: [held], blockedSites: [] }, PASSPHRASE)),
  ).rejects.toMatchObject({ code: "DAMAGED_BACKUP" });
});
