import { EWalletError } from "../../core/errors.js";
import { describeFailure, EXIT_INVALID } from "./failure.js";
import { printLine } from "./output.js";

/**
 * Prints `VALID OK`, or `INVALID <code>` with the cause on standard error, as `check` passes or throws.
 * Misuse is no verdict, and is thrown on.
 */
export async function printVerdict(check: () => Promise<void>): Promise<void> {
  try {
    await check();
    printLine("VALID OK");
  } catch (error) {
    if (!(error instanceof EWalletError) || describeFailure(error).exitCode !== EXIT_INVALID) throw error;
    printLine(`INVALID ${error.code}`);
    process.stderr.write(`${error.message}\n`);
    process.exitCode = EXIT_INVALID;
  }
}
