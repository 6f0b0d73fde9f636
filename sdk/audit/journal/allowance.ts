/** Anyone can cause a denial, so only so many an hour get a receipt. The rest are counted. */
import { toTimestamp } from "../../core/ledger/timestamp.js";
import type { Tally } from "../records/batch.js";
import type { Connection } from "./database.js";
import { enqueue } from "./queue.js";

const HOUR = 3600;

export interface Denial {
  kind: Tally["of"];
  reason: string;
  policyId: string | null;
  time: number;
}

function hourOf(time: number): number {
  return time - (time % HOUR);
}

/** Takes one receipt from the hour's allowance for this kind, or else counts the denial and gives false. */
export function admitDenial(
  db: Connection,
  { kind, reason, policyId, time }: Denial,
  perHour: number,
): boolean {
  const take =
    "INSERT INTO allowance VALUES (?, ?, 1) ON CONFLICT DO UPDATE SET used = used + 1 WHERE used < ?";
  if (perHour > 0 && db.run(take, hourOf(time), kind, perHour) > 0) return true;
  const count = "INSERT INTO tallies VALUES (?, ?, ?, ?, 1) ON CONFLICT DO UPDATE SET count = count + 1";
  db.run(count, hourOf(time), kind, reason, policyId ?? "");
  return false;
}

/** The counts of the hours that ended by `time`; Infinity includes the current one. */
export function talliesBefore(db: Connection, time: number): Tally[] {
  type Row = { hour: number; kind: Tally["of"]; reason: string; policy: string; count: number };
  return db.all<Row>("SELECT * FROM tallies WHERE hour <= ?", time - HOUR).map((row) => ({
    kind: "TALLY",
    of: row.kind,
    hour: toTimestamp(row.hour),
    reason: row.reason,
    policyId: row.policy || null,
    count: row.count,
  }));
}

/** Turns those counts into records for the ledger. */
export function sealTallies(db: Connection, time: number): void {
  for (const tally of talliesBefore(db, time)) enqueue(db, tally);
  db.run("DELETE FROM tallies WHERE hour <= ?", time - HOUR);
}

export function forgetAllowances(db: Connection, before: number): void {
  db.run("DELETE FROM allowance WHERE hour < ?", before);
}
