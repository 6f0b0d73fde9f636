import { existsSync } from "node:fs";
import { Option } from "commander";
import type { TrustRoot } from "../../core/korzent/trust-roots.js";
import { repeatable } from "./arguments.js";
import { asMisuse } from "./failure.js";
import { readKeyFile } from "./keys.js";

export function trustRootOption(): Option {
  return new Option("--trust-root <key-or-file>", "an Ed25519 public key or a file of them; may be repeated")
    .argParser(repeatable)
    .makeOptionMandatory();
}

/** Each value is a file if one has that name, and else a key if it looks like one. */
export async function readTrustRoots(values: string[]): Promise<TrustRoot[]> {
  const { parseTrustRoots } = await import("../../core/korzent/trust-roots.js");
  const roots: TrustRoot[] = [];
  for (const value of values) {
    const isKey =
      /^(did:key:|-----BEGIN )|(^|\s)([\w-]{43}=?|[\w+/]{43}=|[0-9a-f]{64})\s*$/i.test(value) &&
      !existsSync(value);
    roots.push(
      ...(await (isKey ? asMisuse(() => parseTrustRoots(value)) : readKeyFile(value, parseTrustRoots))),
    );
  }
  return roots;
}
