import { hashRef } from "../../sdk/core/field.js";
import { statusBitsOf } from "../../sdk/core/status/list.js";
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

/** Where all that is derived from a credential is kept. It goes when the credential does. */
export function cachePrefixOf(id: string): string {
  return `cache/${id.slice(PREFIX.length)}/`;
}

/** An issuer can sign a list that does not unpack. It must neither replace a good one nor hide other credentials. */
function usable(held: HeldCredential): HeldCredential {
  statusBitsOf(held.statusList);
  return held;
}

/** Undefined if the record is absent or damaged. */
export async function readCredential(vault: Vault, id: string): Promise<HeldCredential | undefined> {
  const plain = await readRecord(vault, id);
  try {
    return plain && usable(parseHeldCredential(decodeJson(plain)));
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
    put: credentials.map((held) => [credentialIdOf(held), encodeJson(usable(held))]),
  });
  announceChange();
}

/** For the card alone. A site's list is never kept: with an issuer's help it could tag the wallet for other sites. */
export async function markRevoked(vault: Vault, id: string): Promise<void> {
  if (await isMarkedRevoked(id)) return;
  await changeRecords(vault, { put: [[`${cachePrefixOf(id)}revoked`, new Uint8Array()]], onlyWith: id });
  announceChange();
}

export async function isMarkedRevoked(id: string): Promise<boolean> {
  return (await recordIds(`${cachePrefixOf(id)}revoked`)).length > 0;
}

export async function deleteCredential(vault: Vault, id: string): Promise<void> {
  await changeRecords(vault, { remove: [id, cachePrefixOf(id)] });
  announceChange();
}
