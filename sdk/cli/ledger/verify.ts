import type { Command } from "commander";
import { EXIT_INVALID } from "../io/failure.js";
import { formatJson } from "../io/output.js";
import { describeChain, verifying, withVerifyFlags, type VerifyFlags } from "./options.js";

export function registerVerify(ledger: Command): void {
  withVerifyFlags(ledger.command("verify"))
    .description("verify every entry and receipt, and name the first bad entry")
    .action(async (flags: VerifyFlags) => {
      const { verifyLedger } = await import("../../audit/ledger/verify.js");
      const chain = await verifying(flags, verifyLedger);
      process.stdout.write(flags.json ? formatJson(chain) : `${describeChain(chain)}\n`);
      if (!chain.valid) process.exitCode = EXIT_INVALID;
    });
}
