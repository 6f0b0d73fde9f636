import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import { registerCanon } from "./canon.js";
import { registerCeremony } from "./ceremony/index.js";
import { registerInit } from "./init.js";
import { registerInspect } from "./inspect/index.js";
import { registerIssuer } from "./issuer/index.js";
import { registerKorzent } from "./korzent/index.js";
import { registerLedger } from "./ledger/index.js";
import { registerPolicy } from "./policy/index.js";
import { registerTrust } from "./trust/index.js";
import { registerZlar } from "./zlar/index.js";
import { registerZpk1 } from "./zpk1/index.js";
import { describeFailure, EXIT_MISUSE } from "./io/failure.js";

const COMMANDS = [
  registerInit,
  registerPolicy,
  registerTrust,
  registerInspect,
  registerIssuer,
  registerCeremony,
  registerLedger,
  registerKorzent,
  registerZlar,
  registerZpk1,
  registerCanon,
];

function buildProgram(): Command {
  const { version } = createRequire(import.meta.url)("ewallet-zk/package.json") as { version: string };
  const program = new Command("ewallet")
    .description("Zero-knowledge age and licence checks: set up a site, run an issuer, audit the receipts")
    .version(version)
    .enablePositionalOptions()
    .exitOverride()
    .showHelpAfterError("(add --help for usage)")
    .addHelpText("after", "\nExit codes: 0 valid, 1 invalid, 2 misuse. A file named - is standard input.");
  for (const register of COMMANDS) register(program);
  return program;
}

/** Runs one command line and leaves its result in `process.exitCode`. */
export async function run(args: string[]): Promise<void> {
  try {
    await buildProgram().parseAsync(args, { from: "user" });
  } catch (error) {
    if (error instanceof CommanderError) {
      process.exitCode = error.exitCode === 0 ? 0 : EXIT_MISUSE;
      return;
    }
    const { message, exitCode } = describeFailure(error);
    const detail = process.env.EWALLET_DEBUG && error instanceof Error ? `${error.stack}\n` : "";
    process.stderr.write(`ewallet: ${message}\n${detail}`);
    process.exitCode = exitCode;
  }
}
