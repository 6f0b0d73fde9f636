import { EWalletError } from "../../core/errors.js";
import { canonicalJson } from "../../core/json/canonical.js";
import { readJson } from "../../core/json/read.js";
import { commitMessageOf, ENTRY_FILE, isMediaType } from "../../core/ledger/commit.js";
import { entryIdOf, parseEntry, type LedgerEntry } from "../../core/ledger/entry.js";
import { verifyEntry } from "../../core/ledger/verify.js";
import { readCommits, type StoredCommit } from "../git/history.js";
import { nativeEd25519 } from "../native-ed25519.js";

export interface StoredEntry {
  commit: string;
  entry: LedgerEntry;
  bytes: Buffer;
}

/** The entry of a commit, well formed but not verified. */
export function entryOf({ commit, entry: bytes }: StoredCommit): StoredEntry {
  if (!bytes)
    throw new EWalletError("MALFORMED_COMMIT", `The commit is a merge, or does not hold ${ENTRY_FILE} alone`);
  return { commit, bytes, entry: parseEntry(readJson(bytes, { integersOnly: true })) };
}

/** The ledger's policy, which an entry meets before it is appended and again at every verification. */
export function checkCommit(
  stored: StoredCommit,
  parent: string | null,
  trustedKeys: Uint8Array[],
): StoredEntry {
  const { entry, bytes, commit } = entryOf(stored);
  const verdict = verifyEntry(entry, trustedKeys, { parent, ed25519: nativeEd25519 });
  if (!verdict.valid) throw new EWalletError(verdict.code, verdict.message);
  // An attestation signs only the id, so its other fields are tied to the entry here.
  if (
    entry.attestations.some(({ scope, timestamp }) => scope !== "append" || timestamp !== entry.timestamp)
  ) {
    throw new EWalletError("INVALID_ATTESTATION", "An attestation is not for the append at the entry's time");
  }
  if (!bytes.equals(Buffer.from(canonicalJson(entry, "ledger")))) {
    throw new EWalletError("NOT_CANONICAL", `${ENTRY_FILE} is not in canonical form`);
  }
  if (!isMediaType(entry.payload.type)) {
    throw new EWalletError("MALFORMED_ENTRY", "The payload's type is not a media type such as text/json");
  }
  if (stored.message !== commitMessageOf(entry)) {
    throw new EWalletError(
      "TRAILER_MISMATCH",
      "The commit's message and trailers are not those of its entry",
    );
  }
  return { entry, bytes, commit };
}

/** The newest entry from `head` back, of any type or of one. Its id is checked; its signer may be anyone. */
export async function newestEntry(
  gitDir: string,
  head: string,
  type?: string,
): Promise<StoredEntry | undefined> {
  const filter = type ? ["--basic-regexp", `--grep=^LK-Payload-Type: ${type.replaceAll(".", "\\.")}$`] : [];
  for await (const commit of readCommits(gitDir, head, ["--max-count=1", ...filter])) {
    const stored = entryOf(commit);
    if (stored.entry.id === entryIdOf(stored.entry)) return stored;
    throw new EWalletError("ID_MISMATCH", `The entry in commit ${commit.commit} has been altered`);
  }
  return undefined;
}
