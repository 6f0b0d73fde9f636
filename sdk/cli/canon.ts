import { Option, type Command } from "commander";
import { canonicalJson, type CanonicalProfile } from "../core/json/canonical.js";
import { aboutFile, readJsonInput } from "./io/input.js";

export function registerCanon(program: Command): void {
  program
    .command("canon")
    .description("print the canonical bytes of a JSON file, with no newline")
    .argument("<file>", "a JSON file, or - for standard input")
    .addOption(
      new Option("--profile <profile>", "the canonical form")
        .choices(["jcs", "zlar", "ledger"])
        .default("jcs"),
    )
    .action(async (file: string, { profile }: { profile: CanonicalProfile }) => {
      const value = await readJsonInput(file, { integersOnly: profile !== "jcs" });
      process.stdout.write(aboutFile(file, () => canonicalJson(value, profile)));
    });
}
