import { Option, type Command } from "commander";
import type { AuditReport, Counts, ReportInterval } from "../../audit/ledger/report.js";
import { EXIT_INVALID } from "../io/failure.js";
import { formatJson } from "../io/output.js";
import { describeChain, verifying, withVerifyFlags, type VerifyFlags } from "./options.js";

const COLUMNS = ["allowed", "denied", "attempts", "executions", "unreceipted"] as const;

function table(header: string[], body: (string | number)[][]): string {
  const rows = [header, ...body.map((row) => row.map(String))];
  const widths = header.map((_, column) =>
    rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0),
  );
  const pad = (cell: string, column: number): string =>
    cell[column === 0 ? "padEnd" : "padStart"](widths[column] ?? 0);
  return rows.map((row) => row.map(pad).join("  ")).join("\n");
}

function describeReport({ chain, totals, overTime, byReason, byPolicy }: AuditReport): string {
  const row = (label: string, counts: Counts): (string | number)[] => [
    label,
    ...COLUMNS.map((name) => counts[name]),
  ];
  const parts = [
    describeChain(chain) + (chain.valid ? "" : "\nThe figures count only the entries before the fault."),
    table(
      ["from", ...COLUMNS],
      [...overTime.map((counts) => row(counts.start, counts)), row("total", totals)],
    ),
    table(
      ["reason", "count"],
      byReason.map(({ reason, count }) => [reason, count]),
    ),
    table(
      ["policy", ...COLUMNS],
      byPolicy.map((counts) => row(counts.policyId, counts)),
    ),
  ];
  return `${parts.join("\n\n")}\n`;
}

export function registerReport(ledger: Command): void {
  withVerifyFlags(ledger.command("report"))
    .description("verify the ledger and count its decisions by time, reason and policy")
    .addOption(
      new Option("--interval <interval>", "the rows' span, in UTC")
        .choices(["minute", "hour", "day", "month"])
        .default("day"),
    )
    .action(async (flags: VerifyFlags & { interval: ReportInterval }) => {
      const { reportLedger } = await import("../../audit/ledger/report.js");
      const report = await verifying(flags, (options) =>
        reportLedger({ ...options, interval: flags.interval }),
      );
      process.stdout.write(flags.json ? formatJson(report) : describeReport(report));
      if (!report.chain.valid) process.exitCode = EXIT_INVALID;
    });
}
