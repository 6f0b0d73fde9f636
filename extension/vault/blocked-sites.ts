/** Under the device key, not the passphrase: a blocked site must get the same answer locked or unlocked. */
import { decodeJson, encodeJson, seal, unseal } from "./cipher.js";
import { announceChange, database, readHeader, withVaultLock } from "./database.js";

const LABEL = "ewallet-blocked-sites:1";

export async function blockedSites(): Promise<string[]> {
  const { deviceKey } = await readHeader();
  const sealed = await (await database()).get("sites", "blocked");
  const plain = sealed && (await unseal(deviceKey, LABEL, sealed));
  return plain ? (decodeJson(plain) as string[]) : [];
}

async function changeSites(change: (origins: string[]) => string[]): Promise<void> {
  await withVaultLock(async () => {
    const origins = [...new Set(change(await blockedSites()))].sort();
    const sealed = await seal((await readHeader()).deviceKey, LABEL, encodeJson(origins));
    await (await database()).put("sites", sealed, "blocked");
  });
  announceChange();
}

export function blockSites(added: string[]): Promise<void> {
  return changeSites((origins) => [...origins, ...added]);
}

export function unblockSite(removed: string): Promise<void> {
  return changeSites((origins) => origins.filter((origin) => origin !== removed));
}
