import { base64 } from "@scure/base";
import { EWalletError } from "../../sdk/core/errors.js";
import { importKey, seal, unseal } from "./cipher.js";
import { database, readHeader, withVaultLock, type Header } from "./database.js";
import type { Kdf } from "./kdf.js";

/** What opens the vault: the key derived from the passphrase, in base64, or null while there is none. */
export type VaultSecret = string | null;

export interface Vault {
  key: CryptoKey;
  keyId: string;
}

const CHECK_LABEL = "ewallet-passphrase-check:1";

const locked = (): EWalletError => new EWalletError("LOCKED", "The wallet is locked");

/** Undefined if `secret` does not open this vault. */
export async function keyFor(header: Header, secret: VaultSecret): Promise<CryptoKey | undefined> {
  if (!header.passphrase) return header.deviceKey;
  if (secret === null) return undefined;
  const key = await importKey(base64.decode(secret));
  return (await unseal(key, CHECK_LABEL, header.passphrase.check)) && key;
}

export async function openVault(secret: VaultSecret): Promise<Vault> {
  const header = await readHeader();
  const key = await keyFor(header, secret);
  if (!key) throw locked();
  return { key, keyId: header.keyId };
}

/** Undefined if the record is absent or damaged. */
export async function readRecord({ key }: Vault, id: string): Promise<Uint8Array | undefined> {
  const sealed = await (await database()).get("records", id);
  return sealed && unseal(key, id, sealed);
}

const startingWith = (prefix: string): IDBKeyRange => IDBKeyRange.bound(prefix, `${prefix}\uffff`);

export async function recordIds(prefix: string): Promise<string[]> {
  return (await database()).getAllKeys("records", startingWith(prefix));
}

export interface Change {
  put?: [id: string, plain: Uint8Array][];
  /** Prefixes of the ids to remove, before anything is put. */
  remove?: string[];
  /** Change nothing if this record is gone, so that slow work cannot bring back what was deleted. */
  onlyWith?: string;
}

/** All of the change or none of it, and on the disk before it returns. */
export async function changeRecords(
  vault: Vault,
  { put = [], remove = [], onlyWith }: Change,
): Promise<void> {
  const sealed = await Promise.all(
    put.map(async ([id, plain]) => [id, await seal(vault.key, id, plain)] as const),
  );
  await withVaultLock(async () => {
    if ((await readHeader()).keyId !== vault.keyId) throw locked();
    const { store, done } = (await database()).transaction("records", "readwrite", { durability: "strict" });
    if (onlyWith !== undefined && (await store.count(onlyWith)) === 0) return;
    await Promise.all([
      ...remove.map((prefix) => store.delete(startingWith(prefix))),
      ...sealed.map(([id, value]) => store.put(value, id)),
      done,
    ]);
  });
}

/** Encrypts every record again, under a new passphrase or under none, in one transaction. The caller announces it. */
export async function rekeyVault(
  secret: VaultSecret,
  next: { kdf: Kdf; secret: string } | null,
): Promise<void> {
  await withVaultLock(async () => {
    const db = await database();
    const header = await readHeader();
    const old = await openVault(secret);
    const key = next ? await importKey(base64.decode(next.secret)) : header.deviceKey;
    const passphrase = next
      ? { kdf: next.kdf, check: await seal(key, CHECK_LABEL, new Uint8Array()) }
      : undefined;
    const resealed = await Promise.all(
      (await recordIds("")).map(async (id) => {
        const plain = await readRecord(old, id);
        return plain ? [[id, await seal(key, id, plain)] as const] : [];
      }),
    );
    const transaction = db.transaction(["header", "records"], "readwrite", { durability: "strict" });
    await Promise.all([
      transaction.objectStore("header").put({ ...header, keyId: crypto.randomUUID(), passphrase }, "header"),
      ...resealed.flat().map(([id, value]) => transaction.objectStore("records").put(value, id)),
      transaction.done,
    ]);
  });
}
