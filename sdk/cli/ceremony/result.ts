import { existsSync } from "node:fs";
import type { Command } from "commander";
import type { VerifiedCeremony } from "../../../circuits/ceremony/verify.js";
import { quoted } from "../../core/json/place.js";
import { printLine } from "../io/output.js";
import { ceremonyCommand, onProgress, withCeremony, withInputFlags, type InputFlags } from "./session.js";

const DEFAULT_SITE = "ewallet";

interface InstallFlags extends InputFlags {
  artifacts: string;
  dir?: string;
  key?: string;
}

async function verify(flags: InputFlags): Promise<VerifiedCeremony> {
  const verified = await withCeremony(({ verifyCeremony }) =>
    verifyCeremony(flags.folder, { ...flags, onProgress }),
  );
  for (const [at, { name, receipt, beacon }] of verified.steps.entries()) {
    printLine(`${at + 1}. ${receipt}  ${beacon === undefined ? quoted(name) : `beacon ${beacon}`}`);
  }
  const circuits = [...verified.keys.keys()].join(", ");
  printLine(`VALID: ${circuits}. The ceremony is ${verified.isFinished ? "finished" : "not finished yet"}.`);
  return verified;
}

async function install(flags: InstallFlags): Promise<void> {
  const { artifacts, key, dir = existsSync(DEFAULT_SITE) ? DEFAULT_SITE : undefined } = flags;
  const { editRegistry, useArtifacts } = await import("../../verifier/site/edit.js");
  const verified = await verify(flags);
  // Signing the registry as it is shows that the site can follow, before its keys are replaced.
  if (dir !== undefined && verified.isFinished) await editRegistry({ dir, key }, () => ({}));
  const { circuits } = await withCeremony(({ installKeys }) => installKeys(verified, artifacts));
  printLine(`Installed in ${artifacts}:`);
  for (const { verificationKeyId } of Object.values(circuits)) printLine(`  ${verificationKeyId}`);

  if (dir !== undefined) await useArtifacts({ dir, key }, artifacts);
  printLine(
    dir === undefined
      ? "No site's registry was changed. For each site, run this again with --dir."
      : `Bound the policies in ${dir} to these keys. Restart the site.`,
  );
  printLine("Rebuild the wallet with these keys: one with other keys cannot make proofs for them.");
}

export function registerResult(parent: Command): void {
  withInputFlags(ceremonyCommand(parent, "verify", "check every step and list the receipts")).action(
    async (flags: InputFlags) => void (await verify(flags)),
  );
  withInputFlags(
    ceremonyCommand(parent, "install", "verify, then put the keys in the artifacts and a site's registry"),
  )
    .option("--artifacts <folder>", "where the keys go", "circuits/artifacts")
    .option("--dir <folder>", `the site's folder (default: ${DEFAULT_SITE}, if it exists)`)
    .option("--key <file>", "the site's private key, if it is kept outside that folder")
    .action(install);
}
