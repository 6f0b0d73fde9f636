import { hashRef } from "../../sdk/core/field.js";
import { parseHeldCredential, type HeldCredential } from "../../sdk/holder/held-credential.js";
import { decodeJson, encodeJson } from "./cipher.js";
import { announceChange } from "./database.js";
import { changeRecords, readRecord, recordIds, type Change, type Vault } from "./vault.js";

export interface StoredCredential {
  id: string;
  held: HeldCredential;
}

export interface Holdings {
  credentials: StoredCredential[];
  /** The ids of records that cannot be read. */
  damaged: string[];
}

const PREFIX = "credential/";

/** The same in every wallet that holds the credential, and unknown to its issuer. */
export function credentialIdOf({ holderSecret }: HeldCredential): string {
  return PREFIX + hashRef(`ewallet-record:${holderSecret}`).slice(-32);
}

/** Where the prover's caches for a credential are kept. */
export function cachePrefixOf(id: string): string {
  return `cache/${id.slice(PREFIX.length)}/`;
}

/** Undefined if the record is absent or damaged. */
export async function readCredential(vault: Vault, id: string): Promise<HeldCredential | undefined> {
  const plain = await readRecord(vault, id);
  try {
    return plain && parseHeldCredential(decodeJson(plain));
  } catch {
    return undefined;
  }
}

/** The credential that lasts longest comes first. */
export async function listCredentials(vault: Vault): Promise<Holdings> {
  const ids = await recordIds(PREFIX);
  const all = await Promise.all(ids.map(async (id) => ({ id, held: await readCredential(vault, id) })));
  return {
    credentials: all
      .flatMap(({ id, held }) => (held ? [{ id, held }] : []))
      .sort((a, b) => b.held.credential.expiresAt - a.held.credential.expiresAt),
    damaged: all.filter(({ held }) => !held).map(({ id }) => id),
  };
}

export async function storeCredentials(
  vault: Vault,
  credentials: HeldCredential[],
  change: Omit<Change, "put"> = {},
): Promise<void> {
  await changeRecords(vault, {
    ...change,
    put: credentials.map((held) => [credentialIdOf(held), encodeJson(held)]),
  });
  announceChange();
}

/** Takes the newer of each of the issuer's publications, unless the credential has since been deleted. */
export async function updateCredential(vault: Vault, update: HeldCredential): Promise<void> {
  const id = credentialIdOf(update);
  await navigator.locks.request(id, async () => {
    const stored = await readCredential(vault, id);
    if (!stored) return;
    const issuer = update.issuer.sequence > stored.issuer.sequence ? update.issuer : stored.issuer;
    const statusList =
      update.statusList.sequence > stored.statusList.sequence ? update.statusList : stored.statusList;
    if (issuer === stored.issuer && statusList === stored.statusList) return;
    await storeCredentials(vault, [{ ...stored, issuer, statusList }], { onlyWith: id });
  });
}

export async function deleteCredential(vault: Vault, id: string): Promise<void> {
  await changeRecords(vault, { remove: [id, cachePrefixOf(id)] });
  announceChange();
}
