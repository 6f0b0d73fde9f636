import type { Command } from "commander";
import type { LedgerLocation } from "../../audit/ledger/location.js";
import type { ChainState, VerifyLedgerOptions } from "../../audit/ledger/verify.js";
import { repeatable } from "../io/arguments.js";
import { asMisuse, misuse } from "../io/failure.js";
import { readTextInput } from "../io/input.js";
import { showProgress } from "../io/progress.js";
import { readTrustRoots, trustRootOption } from "../io/trust-roots.js";

export interface ReadFlags {
  repo: string;
  namespace: string;
  ref?: string;
}

export interface WriteFlags extends ReadFlags {
  key: string;
}

export interface VerifyFlags extends ReadFlags {
  trustRoot: string[];
  checkpoint?: string[];
  json?: boolean;
}

const NAMESPACE = ["--namespace <name>", "the ledger under refs/_ledger/", "audit"] as const;

export function withReadFlags(command: Command): Command {
  return command
    .option("--repo <folder>", "the git repository", ".")
    .option(...NAMESPACE)
    .option("--ref <ref>", "what to read instead of the namespace's ref, such as FETCH_HEAD");
}

export function withWriteFlags(command: Command): Command {
  return command
    .requiredOption("--repo <folder>", "the git repository")
    .requiredOption("--key <keyfile>", "the Ed25519 private key, in PEM, that attests the entry")
    .option(...NAMESPACE);
}

export function withVerifyFlags(command: Command): Command {
  return withReadFlags(command)
    .addOption(trustRootOption())
    .option(
      "--checkpoint <string-or-file>",
      "an earlier checkpoint, or a file of one a line; may be repeated",
      repeatable,
    )
    .option("--json", "print the result as JSON");
}

export function locationOf({ repo, namespace, ref }: ReadFlags): LedgerLocation {
  return { directory: repo, namespace, ref };
}

async function readCheckpoints(value: string): Promise<string[]> {
  if (value.includes("|")) return [value];
  const lines = (await readTextInput(value))
    .split(/[\r\n]/)
    .map((line) => line.trim())
    .filter(Boolean);
  // An empty file must not pass for a check that was made.
  if (lines.length === 0) throw misuse(`${value} holds no checkpoint`);
  return lines;
}

/** Runs a verification with the flags' keys and checkpoints, under a progress bar. */
export async function verifying<T>(
  flags: VerifyFlags,
  run: (options: VerifyLedgerOptions) => Promise<T>,
): Promise<T> {
  const trustRoots = await readTrustRoots(flags.trustRoot);
  const checkpoints = await asMisuse(async () =>
    (await Promise.all((flags.checkpoint ?? []).map(readCheckpoints))).flat(),
  );
  const progress = showProgress("Verifying entries");
  const options = { ...locationOf(flags), trustRoots, checkpoints, onProgress: progress.update };
  return asMisuse(() => run(options)).finally(progress.finish);
}

/** The verdict on its own line, then the head or the first bad entry. */
export function describeChain({ entries, receipts, head, fault }: ChainState): string {
  if (!fault)
    return `VALID OK\nentries: ${entries}, receipts: ${receipts}, head: ${head?.id} at ${head?.timestamp}`;
  const names = [fault.id && `id ${fault.id}`, fault.commit && `commit ${fault.commit}`].filter(Boolean);
  const place =
    fault.position === undefined ? [] : [[`first bad entry: number ${fault.position}`, ...names].join(", ")];
  return [`INVALID ${fault.code}`, ...place, fault.message].join("\n");
}
