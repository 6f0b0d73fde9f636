import type { Command } from "commander";
import { EWalletError } from "../../core/errors.js";
import type { Issuer } from "../../issuer/issuer.js";
import type { Store } from "../../issuer/store/store.js";
import { asMisuse, describeFailure } from "../io/failure.js";
import { askPassphrase, givenPassphrase } from "./passphrase.js";

export interface IssuerFlags {
  dir: string;
  passphraseFile?: string;
}

/** A subcommand with the options that all of them take. */
export function issuerCommand(parent: Command, name: string, description: string): Command {
  return parent
    .command(name)
    .description(description)
    .option("--dir <folder>", "the issuer's keys and database", process.env.EWALLET_ISSUER_DIR || "issuer")
    .option("--passphrase-file <file>", "holds the passphrase (or set EWALLET_ISSUER_PASSPHRASE)");
}

async function unlock({ dir: directory, passphraseFile }: IssuerFlags): Promise<Store> {
  const { openStore } = await import("../../issuer/store/store.js");
  try {
    return await openStore({ directory, passphrase: await givenPassphrase(passphraseFile) });
  } catch (error) {
    if (!(error instanceof EWalletError) || error.code !== "PASSPHRASE_REQUIRED") throw error;
    return openStore({ directory, passphrase: await askPassphrase("Passphrase: ") });
  }
}

export async function withIssuer<Result>(
  flags: IssuerFlags,
  action: (issuer: Issuer, store: Store) => Promise<Result>,
): Promise<Result> {
  const { issuerOver } = await import("../../issuer/issuer.js");
  const store = await asMisuse(() => unlock(flags));
  const issuer = await issuerOver(store, (error) => {
    process.stderr.write(`${new Date().toISOString()} ${describeFailure(error).message}\n`);
  });
  return action(issuer, store).finally(issuer.close);
}
