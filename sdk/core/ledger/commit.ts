/** How entries and policy results stand in git (section 6). */
import { EWalletError } from "../errors.js";
import { entrySha256Of, type LedgerEntry } from "./entry.js";

export interface PolicyResult {
  accepted: boolean;
  reasons?: string[];
}

export const ENTRY_FILE = "entry.json";
export const POLICY_RESULT_FILE = "policy_result.json";
export const POLICY_SET = "ewallet.ledger.v1";

/** Lower case only, since refs are file names and some file systems ignore case. */
export function ledgerRefs(namespace: string): { entries: string; policyResults: string } {
  if (!/^[a-z0-9][a-z0-9_-]{0,39}$/.test(namespace)) {
    throw new EWalletError(
      "INVALID_CONFIG",
      "A namespace must be 1 to 40 lower-case letters, digits, _ or -",
    );
  }
  return { entries: `refs/_ledger/${namespace}`, policyResults: `refs/_ledger_policy/${namespace}` };
}

/** Whether a payload type is a media type, which also keeps it on its one trailer line. */
export function isMediaType(type: string): boolean {
  return /^[\w.+-]{1,64}\/[\w.+-]{1,127}$/.test(type);
}

/** The commit message of an accepted entry. All of it follows from the entry, so a verifier can compare. */
export function commitMessageOf(entry: LedgerEntry): string {
  return [
    `Append entry ${entry.id.slice(0, 12)}`,
    "",
    `LK-Id: ${entry.id}`,
    "LK-Alg: blake3-256",
    `LK-Parent: ${entry.parent ?? "null"}`,
    `LK-Payload-Type: ${entry.payload.type}`,
    "LK-Policy-OK: true",
    `LK-Policy-Set: ${POLICY_SET}`,
    `LK-SHA256: ${entrySha256Of(entry)}`,
    "",
  ].join("\n");
}

export function policyMessageOf(entry: LedgerEntry): string {
  return `Judge entry ${entry.id.slice(0, 12)}\n\nLK-Id: ${entry.id}\nLK-Policy-Set: ${POLICY_SET}\n`;
}
