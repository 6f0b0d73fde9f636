import type { Command } from "commander";
import { EWalletError } from "../../core/errors.js";
import { readJsonInput } from "../io/input.js";
import { readTrustRoots, trustRootOption } from "../io/trust-roots.js";
import { printVerdict } from "../io/verdict.js";

const RECEIPT_LIMITS = { maxBytes: 1024 * 1024 };

interface Options {
  trustRoot: string[];
  parent?: string;
  driver?: string;
}

async function verify(file: string, options: Options): Promise<void> {
  const { verifyReceipt } = await import("../../core/korzent/verify.js");
  const trustRoots = await readTrustRoots(options.trustRoot);
  const receipt = await readJsonInput(file, RECEIPT_LIMITS);
  const parent =
    options.parent === undefined ? undefined : await readJsonInput(options.parent, RECEIPT_LIMITS);
  const verdict = verifyReceipt(receipt, trustRoots, { parent, driver: options.driver });
  if (!verdict.valid) throw new EWalletError(verdict.code, verdict.message);
}

export function registerKorzent(program: Command): void {
  program
    .command("korzent")
    .description("verify Korzent receipts")
    .command("verify")
    .description("print VALID OK or INVALID <code> for a receipt")
    .argument("<file>", "a receipt, or - for standard input")
    .addOption(trustRootOption())
    .option("--parent <file>", "the evaluation receipt that an execution must follow")
    .option("--driver <name>", "the driver that an attempt's intent must name; may be empty")
    .action((file: string, options: Options) => printVerdict(() => verify(file, options)));
}
