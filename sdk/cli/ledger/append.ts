import type { Command } from "commander";
import { misuse } from "../io/failure.js";
import { readJsonInput } from "../io/input.js";
import { readPrivateKey } from "../io/keys.js";
import { printLine } from "../io/output.js";
import { withWriteFlags, type WriteFlags } from "./options.js";

export function registerAppend(ledger: Command): void {
  withWriteFlags(ledger.command("append"))
    .description("append a JSON file as an entry and print its id; the repository is made if need be")
    .argument("<file>", "JSON with integers only, or - for standard input")
    .option("--type <media-type>", "the payload's type", "text/json")
    .action(append);
}

async function append(
  file: string,
  { repo, namespace, key, type }: WriteFlags & { type: string },
): Promise<void> {
  const { isMediaType } = await import("../../core/ledger/commit.js");
  const { BATCH_TYPE } = await import("../../audit/records/batch.js");
  const { LedgerWriter } = await import("../../audit/ledger/writer.js");
  if (!isMediaType(type)) throw misuse("--type must be a media type such as text/json");
  if (type === BATCH_TYPE) throw misuse("Only the audit trail itself appends batches of receipts");
  const privateKey = await readPrivateKey(key);
  const data = await readJsonInput(file, { integersOnly: true, maxBytes: 8 * 1024 * 1024, maxDepth: 250 });
  const writer = await LedgerWriter.open(repo, namespace, privateKey);
  const { head } = await writer.exclusively(async () =>
    writer.append(await writer.tip(), { type, data }, Date.now() / 1000),
  );
  printLine(head.entry.id);
}
