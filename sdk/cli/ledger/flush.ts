import type { Command } from "commander";
import { readPrivateKey } from "../io/keys.js";
import { withWriteFlags, type WriteFlags } from "./options.js";

export function registerFlush(ledger: Command): void {
  withWriteFlags(ledger.command("flush"))
    .description("append the receipts that a stopped site left in its journal")
    .action(async ({ repo, namespace, key }: WriteFlags) => {
      const { findRepository } = await import("../../audit/git/repository.js");
      const { openAuditTrail } = await import("../../audit/trail.js");
      const directory = await findRepository(repo);
      const trail = await openAuditTrail({ directory, namespace, signingKey: await readPrivateKey(key) });
      await trail.close();
    });
}
