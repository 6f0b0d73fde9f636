import { InvalidArgumentError, type Command } from "commander";
import { canonicalJson } from "../../core/json/canonical.js";
import { quoted } from "../../core/json/place.js";
import { aboutFile } from "../io/input.js";
import { locationOf, withReadFlags, type ReadFlags } from "./options.js";

interface Flags extends ReadFlags {
  limit?: string;
  json?: boolean;
  receipts?: boolean;
}

function count(text: string): string {
  if (/^[1-9]\d{0,8}$/.test(text)) return text;
  throw new InvalidArgumentError("It must be a whole number from 1.");
}

/** Waits for a slow reader, so that a long log is never held in memory. False once the reader has left. */
function send(lines: string[]): Promise<boolean> {
  const text = lines.map((line) => `${line}\n`).join("");
  return new Promise((resolve) => {
    if (process.stdout.write(text, (error) => resolve(!error))) resolve(true);
  });
}

async function log(flags: Flags): Promise<void> {
  const { isMediaType } = await import("../../core/ledger/commit.js");
  const { readCommits } = await import("../../audit/git/history.js");
  const { findHead } = await import("../../audit/ledger/location.js");
  const { entryOf } = await import("../../audit/ledger/stored-entry.js");
  const { BATCH_TYPE, parseBatch } = await import("../../audit/records/batch.js");
  const { gitDir, commit } = await findHead(locationOf(flags));
  for await (const stored of readCommits(gitDir, commit, flags.limit ? [`--max-count=${flags.limit}`] : [])) {
    const lines = aboutFile(`commit ${stored.commit}`, () => {
      const { entry } = entryOf(stored);
      if (flags.json && !flags.receipts) return [canonicalJson(entry, "ledger")];
      const { type, data } = entry.payload;
      const records = type === BATCH_TYPE ? parseBatch(data).records : undefined;
      const receipts = records?.flatMap((record) => (record.kind === "TALLY" ? [] : [record.receipt]));
      if (flags.receipts)
        return (receipts ?? []).reverse().map((receipt) => canonicalJson(receipt, "ledger"));
      const summary = receipts ? `receipts: ${receipts.length}` : isMediaType(type) ? type : quoted(type);
      return [`${entry.id}  ${entry.timestamp}  ${summary}`];
    });
    if (!(await send(lines))) return;
  }
}

export function registerLog(ledger: Command): void {
  withReadFlags(ledger.command("log"))
    .description("list the entries, newest first, without verifying them")
    .option("-n, --limit <count>", "read only so many entries", count)
    .option("--json", "print each entry whole, one a line")
    .option("--receipts", "print each Korzent receipt, one a line")
    .action(log);
}
