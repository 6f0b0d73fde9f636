import { EWalletError } from "../../core/errors.js";
import { ledgerRefs } from "../../core/ledger/commit.js";
import { findRepository, resolveCommits } from "../git/repository.js";

export const DEFAULT_NAMESPACE = "audit";

export interface LedgerLocation {
  /** A git repository, bare or not. */
  directory: string;
  /** Default `audit`. */
  namespace?: string | undefined;
  /** What to read instead of `refs/_ledger/<namespace>`, such as FETCH_HEAD. */
  ref?: string | undefined;
}

export interface Head {
  gitDir: string;
  namespace: string;
  commit: string;
}

/** Fixes the commit to read, so that a writer may go on appending meanwhile. */
export async function findHead({
  directory,
  namespace = DEFAULT_NAMESPACE,
  ref,
}: LedgerLocation): Promise<Head> {
  const { entries } = ledgerRefs(namespace);
  const gitDir = await findRepository(directory);
  const [commit] = await resolveCommits(gitDir, [ref ?? entries]);
  if (commit) return { gitDir, namespace, commit };
  const remedy = `fetch it with: git fetch URL ${entries}:${entries}`;
  throw new EWalletError("NO_LEDGER", `${directory} has no commit at ${ref ?? entries}; ${remedy}`);
}
