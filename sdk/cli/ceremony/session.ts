import type { Command } from "commander";

type Ceremony = typeof import("../../../circuits/ceremony/index.js");

export interface FolderFlag {
  folder: string;
}

export interface InputFlags extends FolderFlag {
  ptau: string;
  ptauHash: string;
  r1cs: string;
}

export const onProgress = (message: string): void => void process.stderr.write(`${message}…\n`);

export function ceremonyCommand(parent: Command, name: string, description: string): Command {
  return parent
    .command(name)
    .description(description)
    .option("--folder <folder>", "the ceremony's files", "ceremony");
}

export function withInputFlags(command: Command): Command {
  return command
    .requiredOption("--ptau <file>", "a powers-of-tau file, prepared for phase 2")
    .requiredOption("--ptau-hash <hex>", "its SHA-256 or BLAKE2b-512, from its publisher")
    .option("--r1cs <path>", "a circuit's .r1cs file, or a folder of them", "build/circuits");
}

/** Loads the ceremony, which is GPL code, only when it is used, and lets the process end afterwards. */
export async function withCeremony<Result>(action: (ceremony: Ceremony) => Promise<Result>): Promise<Result> {
  const ceremony = await import("../../../circuits/ceremony/index.js");
  return action(ceremony).finally(ceremony.releaseWorkers);
}
