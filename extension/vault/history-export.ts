import { generateSigningKey, publicKeyOf, publicKeyToPem } from "../../sdk/core/zlar/keys.js";
import { signZlar } from "../../sdk/core/zlar/signature.js";
import { readHistory } from "./history.js";
import { changeRecords, readRecord, type Vault } from "./vault.js";

const KEY_RECORD = "key/export";

/** The wallet's lasting Ed25519 key. It signs exports and nothing that a site sees. */
async function exportKey(vault: Vault): Promise<Uint8Array> {
  const stored = await readRecord(vault, KEY_RECORD);
  if (stored) return stored;
  const { privateKey } = generateSigningKey();
  await changeRecords(vault, { put: [[KEY_RECORD, privateKey]] });
  return privateKey;
}

/** The file's text: oldest first, each record signed by itself so that one can be shown without the rest. */
export async function exportHistory(vault: Vault): Promise<string> {
  const key = await exportKey(vault);
  const records = (await readHistory(vault))
    .reverse()
    .map((entry) => signZlar({ format: "ewallet-history-record", ...entry }, key));
  const file = {
    format: "ewallet-history",
    version: 1,
    publicKey: publicKeyToPem(publicKeyOf(key)),
    records,
  };
  return `${JSON.stringify(file, null, 2)}\n`;
}
