import { randomInt } from "node:crypto";
import { EWalletError } from "../../core/errors.js";
import { STATUS_LIST_SIZE } from "../../core/status/tree.js";
import type { Store } from "../store/store.js";
import { activeKey } from "./credential-keys.js";

/** Throws unless the active key's list has room for `wanted` more credentials. Gives the room. */
export function checkRoom(store: Store, wanted: number): number {
  const free = STATUS_LIST_SIZE - activeKey(store).issued;
  if (wanted <= free) return free;
  throw new EWalletError(
    "STATUS_LIST_FULL",
    `The key's status list is full (${free} entries free, ${wanted} needed). Rotate the key: ewallet issuer rotate-key`,
  );
}

/**
 * One step of a Fisher-Yates shuffle of the active key's indices: uniform among the unused ones, and as
 * quick for the last as for the first. The table holds only the positions that a swap has changed.
 */
export function drawStatusIndex(store: Store): number {
  const { db } = store;
  const at = (position: number): number =>
    db.get<{ statusIndex: number }>("SELECT statusIndex FROM shuffle WHERE position = ?", position)
      ?.statusIndex ?? position;
  const last = checkRoom(store, 1) - 1;
  const position = randomInt(last + 1);
  const drawn = at(position);
  db.run("INSERT OR REPLACE INTO shuffle VALUES (?, ?)", position, at(last));
  db.run("DELETE FROM shuffle WHERE position = ?", last);
  db.run("UPDATE keys SET issued = issued + 1 WHERE status = 'active'");
  return drawn;
}
