import type { Command } from "commander";
import { printLine } from "../io/output.js";
import { locationOf, withReadFlags, type ReadFlags } from "./options.js";

export function registerCheckpoint(ledger: Command): void {
  withReadFlags(ledger.command("checkpoint"))
    .description("print a ZPK1 string over the head, for an outside timestamp service")
    .action(async (flags: ReadFlags) => {
      const { checkpointLedger } = await import("../../audit/ledger/checkpoint.js");
      printLine(await checkpointLedger(locationOf(flags)));
    });
}
