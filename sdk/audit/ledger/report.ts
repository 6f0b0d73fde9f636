import { EWalletError } from "../../core/errors.js";
import type { AuditRecord } from "../records/batch.js";
import { walkLedger, type ChainState, type VerifyLedgerOptions } from "./verify.js";

/** How much of a UTC timestamp names each interval. */
const PREFIX_LENGTH = { minute: 16, hour: 13, day: 10, month: 7 };
export type ReportInterval = keyof typeof PREFIX_LENGTH;

export interface Counts {
  allowed: number;
  denied: number;
  attempts: number;
  executions: number;
  /** How many of `denied` and `attempts` were past the hourly limit, and were counted without a receipt. */
  unreceipted: number;
}

/** The figures count only what verified: with a fault, the entries before it. */
export interface AuditReport {
  chain: ChainState;
  totals: Counts;
  /** Oldest first, in UTC. An interval without decisions is left out. */
  overTime: ({ start: string } & Counts)[];
  /** Commonest first. */
  byReason: { reason: string; count: number }[];
  byPolicy: ({ policyId: string } & Counts)[];
}

export interface ReportOptions extends VerifyLedgerOptions {
  /** Default `hour`. */
  interval?: ReportInterval | undefined;
}

interface Fact {
  column: keyof Counts;
  time: string;
  policyId: string | null;
  reason?: string;
}

function factOf(record: AuditRecord): Fact {
  if (record.kind === "TALLY") {
    const { of, hour, policyId, reason } = record;
    return { column: of === "ATTEMPT" ? "attempts" : "denied", time: hour, policyId, reason };
  }
  const time = record.receipt.timestamp_utc;
  if (record.kind === "EXECUTION") return { column: "executions", time, policyId: record.payload.policyId };
  const { reason } = record.inputs;
  if (record.kind === "ATTEMPT")
    return { column: "attempts", time, policyId: record.inputs.policyId, reason };
  return {
    column: reason === "VALID" ? "allowed" : "denied",
    time,
    policyId: record.intent.policyId,
    reason,
  };
}

function noCounts(): Counts {
  return { allowed: 0, denied: 0, attempts: 0, executions: 0, unreceipted: 0 };
}

function rowOf(table: Map<string, Counts>, key: string): Counts {
  const row = table.get(key) ?? noCounts();
  table.set(key, row);
  return row;
}

function sorted<T>(table: Map<string, T>): [string, T][] {
  return [...table].sort(([a], [b]) => (a < b ? -1 : 1));
}

/** `unsealed` are the counts of the current hour, which only the site's own journal has yet. */
export async function buildReport(
  options: ReportOptions,
  unsealed: readonly AuditRecord[],
): Promise<AuditReport> {
  const { interval = "hour" } = options;
  if (!Object.hasOwn(PREFIX_LENGTH, interval)) {
    throw new EWalletError("INVALID_CONFIG", "interval must be minute, hour, day or month");
  }
  const length = PREFIX_LENGTH[interval];
  const totals = noCounts();
  const [overTime, byPolicy] = [new Map<string, Counts>(), new Map<string, Counts>()];
  const byReason = new Map<string, number>();

  function add(record: AuditRecord): void {
    const { column, time, policyId, reason } = factOf(record);
    const count = record.kind === "TALLY" ? record.count : 1;
    const start = time.slice(0, length) + "0000-01-01T00:00:00Z".slice(length);
    for (const row of [totals, rowOf(overTime, start), ...(policyId ? [rowOf(byPolicy, policyId)] : [])]) {
      row[column] += count;
      if (record.kind === "TALLY") row.unreceipted += count;
    }
    if (reason) byReason.set(reason, (byReason.get(reason) ?? 0) + count);
  }

  const chain = await walkLedger(options, add);
  if (chain.valid) unsealed.forEach(add);
  return {
    chain,
    totals,
    overTime: sorted(overTime).map(([start, counts]) => ({ start, ...counts })),
    byReason: sorted(byReason)
      .map(([reason, count]) => ({ reason, count }))
      .sort((a, b) => b.count - a.count),
    byPolicy: sorted(byPolicy).map(([policyId, counts]) => ({ policyId, ...counts })),
  };
}

/** Verifies a ledger and counts its decisions, in one pass. */
export function reportLedger(options: ReportOptions): Promise<AuditReport> {
  return buildReport(options, []);
}
