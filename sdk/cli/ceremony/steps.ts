import type { Command } from "commander";
import { printLine } from "../io/output.js";
import {
  ceremonyCommand,
  onProgress,
  withCeremony,
  withInputFlags,
  type FolderFlag,
  type InputFlags,
} from "./session.js";

async function start(flags: InputFlags): Promise<void> {
  const circuits = await withCeremony(({ startCeremony }) =>
    startCeremony(flags.folder, { ...flags, onProgress }),
  );
  printLine(`Started a ceremony in ${flags.folder} for ${circuits.join(", ")}.`);
  printLine("Next, each party in turn: ewallet ceremony contribute --name NAME");
}

async function contribute({ folder, name }: FolderFlag & { name: string }): Promise<void> {
  printLine(`Receipt: ${await withCeremony((ceremony) => ceremony.contribute(folder, name, onProgress))}`);
  printLine("Publish the receipt, and look for it in the output of: ewallet ceremony verify");
}

async function beacon(
  value: string,
  { folder, iterations }: FolderFlag & { iterations: string },
): Promise<void> {
  const options = { value, iterations: Number(iterations) };
  printLine(`Receipt: ${await withCeremony(({ applyBeacon }) => applyBeacon(folder, options, onProgress))}`);
  printLine("The ceremony is closed. Next: ewallet ceremony install");
}

export function registerSteps(parent: Command): void {
  withInputFlags(
    ceremonyCommand(parent, "start", "check a powers-of-tau file and make the first keys"),
  ).action(start);
  ceremonyCommand(parent, "contribute", "mix a fresh secret into the keys")
    .requiredOption("--name <name>", "who contributes, for the transcript")
    .action(contribute);
  ceremonyCommand(parent, "beacon", "close the ceremony with a public random value")
    .argument("<hex>", "at least 32 bytes that nobody could know before the last contribution")
    .option("--iterations <n>", "hash it 2^n times", "10")
    .action(beacon);
}
