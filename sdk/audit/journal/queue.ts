/** The journal's numbered records. Every function here runs inside `Journal.write`. */
import { EWalletError } from "../../core/errors.js";
import type { AuditRecord, Batch } from "../records/batch.js";
import type { Connection } from "./database.js";

const MAX_BATCH_RECORDS = 250;
const MAX_BATCH_DOCUMENTS = 32;

/** The last number given out, and the last one that the ledger is known to hold. */
export function positions(db: Connection): { last: number; settled: number } {
  const sql = "SELECT last, coalesce((SELECT min(number) - 1 FROM pending), last) AS settled FROM counter";
  const [row] = db.all<{ last: number; settled: number }>(sql);
  if (!row) throw new EWalletError("AUDIT_UNAVAILABLE", "The journal has lost its counter");
  return row;
}

/** `documents` are canonical JSON texts by their hash. */
export function enqueue(db: Connection, record: AuditRecord, documents: Record<string, string> = {}): void {
  db.run("UPDATE counter SET last = last + 1");
  db.run("INSERT INTO pending SELECT last, ? FROM counter", JSON.stringify(record));
  for (const [hash, json] of Object.entries(documents)) {
    const sql =
      "INSERT INTO documents VALUES (?, ?, (SELECT last FROM counter)) ON CONFLICT DO UPDATE SET last_use = excluded.last_use";
    db.run(sql, hash, json);
  }
}

/**
 * Drops what the ledger holds. The ledger, not the journal, says how far it has come, so a kill between
 * the two neither loses nor repeats a record. A new journal beside an old ledger takes up its numbering.
 */
export function settle(db: Connection, inLedger: number): void {
  const { settled } = positions(db);
  if (inLedger < settled) {
    const message = `The ledger ends at record ${inLedger} but once held ${settled}; restore its ref from a copy`;
    throw new EWalletError("LEDGER_TRUNCATED", message);
  }
  if (inLedger === settled) return;
  db.run("DELETE FROM pending WHERE number <= ?", inLedger);
  db.run("DELETE FROM documents WHERE last_use <= ?", inLedger);
  db.run("UPDATE counter SET last = max(last, ?)", inLedger);
}

/** The oldest waiting records, with the documents that they name. */
export function nextBatch(db: Connection): Batch {
  const batch: Batch = { version: 1, first: positions(db).settled + 1, records: [], documents: {} };
  for (const row of db.all<{ record: string }>(
    "SELECT record FROM pending ORDER BY number LIMIT ?",
    MAX_BATCH_RECORDS,
  )) {
    const record = JSON.parse(row.record) as AuditRecord;
    batch.records.push(record);
    if (record.kind !== "EVALUATION") continue;
    for (const hash of [record.receipt.policy_pack_hash, record.receipt.epoch_hash]) {
      if (hash in batch.documents) continue;
      const [document] = db.all<{ json: string }>("SELECT json FROM documents WHERE hash = ?", hash);
      if (!document) throw new EWalletError("AUDIT_UNAVAILABLE", `The journal has lost the document ${hash}`);
      batch.documents[hash] = JSON.parse(document.json);
    }
    if (Object.keys(batch.documents).length >= MAX_BATCH_DOCUMENTS) break;
  }
  return batch;
}
