/** Moves records from the journal into the ledger, each exactly once. */
import { DAY } from "../core/calendar.js";
import { forgetAllowances, sealTallies, talliesBefore } from "./journal/allowance.js";
import type { Journal } from "./journal/journal.js";
import { nextBatch, positions, settle } from "./journal/queue.js";
import { newestEntry, type StoredEntry } from "./ledger/stored-entry.js";
import type { LedgerWriter } from "./ledger/writer.js";
import { BATCH_TYPE, lastNumberOf, parseBatch, type Tally } from "./records/batch.js";
import { forgetExecutions } from "./records/recorder.js";

export interface Drained {
  commit: string;
  /** The counts that the ledger does not hold at that commit. */
  unsealed: Tally[];
}

async function lastNumberIn(gitDir: string, head: StoredEntry | undefined): Promise<number> {
  const isOther = head !== undefined && head.entry.payload.type !== BATCH_TYPE;
  const batch = isOther ? await newestEntry(gitDir, head.commit, BATCH_TYPE) : head;
  return batch ? lastNumberOf(parseBatch(batch.entry.payload.data)) : 0;
}

export function hasWork({ db }: Journal, now: number): boolean {
  const { last, settled } = positions(db);
  return last > settled || talliesBefore(db, now).length > 0;
}

/**
 * Appends all that was recorded before the call. A new ledger gets an empty batch, so that a missing
 * ref is always a fault. `sealAll` also writes out the counts of the hour that is still running.
 */
export function drain(
  journal: Journal,
  writer: LedgerWriter,
  now: () => number,
  sealAll: boolean,
): Promise<Drained> {
  const { db } = journal;
  return writer.exclusively(async () => {
    let { head, policyCommit } = await writer.tip();
    let inLedger = await lastNumberIn(writer.gitDir, head);
    const { target, unsealed } = await journal.write(() => {
      settle(db, inLedger);
      sealTallies(db, sealAll ? Infinity : now());
      forgetAllowances(db, now() - DAY);
      forgetExecutions(db, now());
      return { target: positions(db).last, unsealed: talliesBefore(db, Infinity) };
    });
    while (!head || inLedger < target) {
      const data = await journal.write(() => nextBatch(db));
      ({ head, policyCommit } = await writer.append(
        { head, policyCommit },
        { type: BATCH_TYPE, data },
        now(),
      ));
      inLedger = lastNumberOf(data);
      await journal.write(() => settle(db, inLedger));
    }
    return { commit: head.commit, unsealed };
  });
}
