import { EWalletError } from "../../core/errors.js";
import { packZpk1 } from "../../core/zpk1/pack.js";
import { parseZpk1 } from "../../core/zpk1/string.js";
import { countCommits } from "../git/history.js";
import { findHead, type LedgerLocation } from "./location.js";
import { newestEntry } from "./stored-entry.js";

/** The digest is over the head's entry.json, whose id covers all history. The tag says where to look. */
export function checkpointOf(entry: Uint8Array, namespace: string, position: number): string {
  return packZpk1(entry, { canon: "utf8_exact", algo: "blake3", tag: `ledger:${namespace}:${position}` });
}

/** The position of the entry that a checkpoint is over. */
export function positionOf(checkpoint: string, namespace: string): number {
  const [, name, position] = /^ledger:(.+):([1-9]\d{0,14})$/.exec(parseZpk1(checkpoint).tag ?? "") ?? [];
  if (name === namespace) return Number(position);
  throw new EWalletError("INVALID_CHECKPOINT", `The checkpoint's tag must be ledger:${namespace}:<position>`);
}

/** A ZPK1 string over the ledger's head, for an outside timestamp service. It does not verify the history. */
export async function checkpointLedger(location: LedgerLocation): Promise<string> {
  const { gitDir, namespace, commit } = await findHead(location);
  const head = await newestEntry(gitDir, commit);
  if (!head) throw new EWalletError("NO_LEDGER", "The ledger has no entry");
  return checkpointOf(head.bytes, namespace, await countCommits(gitDir, commit));
}
