import { equalBytes } from "@noble/curves/utils.js";
import { base64url, base64urlnopad } from "@scure/base";
import { EWalletError } from "../errors.js";
import { portableEd25519, type Ed25519 } from "../zlar/ed25519.js";
import { publicKeyFromDid } from "./did-key.js";
import { attestedBytes, entryIdOf, parseEntry, type Attestation, type LedgerEntry } from "./entry.js";

export type EntryFaultCode =
  "MALFORMED_ENTRY" | "ID_MISMATCH" | "PARENT_MISMATCH" | "INVALID_ATTESTATION" | "UNTRUSTED_SIGNER";

export type EntryVerdict =
  { valid: true; entry: LedgerEntry } | { valid: false; code: EntryFaultCode; message: string };

export interface VerifyEntryOptions {
  /** The id that the entry must follow, or null for the first entry. Unchecked when absent. */
  parent?: string | null;
  ed25519?: Ed25519;
}

/** The key that made an attestation of this id, if the attestation holds. */
function attester(
  { signer, algorithm, signature }: Attestation,
  id: string,
  ed25519: Ed25519,
): Uint8Array | undefined {
  const publicKey = publicKeyFromDid(signer);
  if (!publicKey || algorithm !== "ed25519" || !/^[\w-]{85}[AQgw](==)?$/.test(signature)) return undefined;
  const bytes = (signature.endsWith("=") ? base64url : base64urlnopad).decode(signature);
  return ed25519.verify(bytes, attestedBytes(id), publicKey) ? publicKey : undefined;
}

/** Checks an entry's form, id and parent. Every attestation must hold, and one must be by a trusted key. */
export function verifyEntry(
  value: unknown,
  trustedKeys: readonly Uint8Array[],
  { parent, ed25519 = portableEd25519 }: VerifyEntryOptions = {},
): EntryVerdict {
  const invalid = (code: EntryFaultCode, message: string): EntryVerdict => ({ valid: false, code, message });
  let entry: LedgerEntry;
  try {
    entry = parseEntry(value);
    if (entry.id !== entryIdOf(value as object))
      return invalid("ID_MISMATCH", "The id is not the hash of the entry");
  } catch (error) {
    if (error instanceof EWalletError) return invalid("MALFORMED_ENTRY", error.message);
    throw error;
  }
  if (parent !== undefined && (entry.parent ?? null) !== parent) {
    return invalid(
      "PARENT_MISMATCH",
      `The entry follows ${entry.parent ?? "nothing"}, but ${parent ?? "nothing"} is before it`,
    );
  }
  let trusted = false;
  for (const attestation of entry.attestations) {
    const key = attester(attestation, entry.id, ed25519);
    if (!key)
      return invalid(
        "INVALID_ATTESTATION",
        "An attestation is not its did:key's Ed25519 signature of the id",
      );
    trusted ||= trustedKeys.some((candidate) => equalBytes(candidate, key));
  }
  return trusted ? { valid: true, entry } : invalid("UNTRUSTED_SIGNER", "No trusted key attests the entry");
}
