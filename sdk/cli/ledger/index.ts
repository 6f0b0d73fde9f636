import type { Command } from "commander";
import { registerAppend } from "./append.js";
import { registerCheckpoint } from "./checkpoint.js";
import { registerFlush } from "./flush.js";
import { registerLog } from "./log.js";
import { registerReport } from "./report.js";
import { registerVerify } from "./verify.js";

export function registerLedger(program: Command): void {
  const ledger = program.command("ledger").description("write, verify and report on an audit ledger in git");
  for (const register of [
    registerAppend,
    registerLog,
    registerVerify,
    registerCheckpoint,
    registerReport,
    registerFlush,
  ]) {
    register(ledger);
  }
}
