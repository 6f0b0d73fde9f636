import { EWalletError } from "../../core/errors.js";
import type { TrustRoot } from "../../core/korzent/trust-roots.js";
import { checkZpk1 } from "../../core/zpk1/pack.js";
import { countCommits, readCommits, type StoredCommit } from "../git/history.js";
import { BATCH_TYPE, lastNumberOf, parseBatch, type AuditRecord } from "../records/batch.js";
import { checkBatch } from "../records/check.js";
import { checkpointOf, positionOf } from "./checkpoint.js";
import { DEFAULT_NAMESPACE, findHead, type LedgerLocation } from "./location.js";
import { checkCommit, type StoredEntry } from "./stored-entry.js";

export interface VerifyLedgerOptions extends LedgerLocation {
  /** Every key that the site has signed with. */
  trustRoots: readonly TrustRoot[];
  checkpoints?: readonly string[];
  onProgress?: (verified: number, total: number) => void;
}

export interface LedgerFault {
  code: string;
  message: string;
  /** The first bad entry, counted from 1, with its commit and the id in its trailer where they can be read. */
  position?: number;
  commit?: string;
  id?: string;
}

/** If the ledger is not valid, the other fields describe the part before the fault. */
export interface ChainState {
  valid: boolean;
  entries: number;
  receipts: number;
  head?: { id: string; commit: string; timestamp: string };
  /** Over the head, for a valid ledger. */
  checkpoint?: string;
  fault?: LedgerFault;
}

/** Verifies from the first entry on, holding one at a time, and passes on the records of each good one. */
export async function walkLedger(
  options: VerifyLedgerOptions,
  onRecord: (record: AuditRecord) => void,
): Promise<ChainState> {
  const { trustRoots, namespace = DEFAULT_NAMESPACE, onProgress } = options;
  if (!Array.isArray(trustRoots) || trustRoots.length === 0) {
    throw new EWalletError("INVALID_CONFIG", "trustRoots must list the site's public keys");
  }
  const keys = trustRoots.map(({ publicKey }: TrustRoot) => publicKey);
  const checkpoints = (options.checkpoints ?? []).map((text) => ({
    text,
    position: positionOf(text, namespace),
  }));
  const state: ChainState = { valid: false, entries: 0, receipts: 0 };
  let last: StoredEntry | undefined;
  let lastNumber = 0;
  let place: Omit<LedgerFault, "code" | "message"> = {};

  function accept(stored: StoredCommit): void {
    const position = state.entries + 1;
    place = { position, commit: stored.commit, id: /^LK-Id: ([0-9a-f]{64})$/m.exec(stored.message)?.[1] };
    const { entry, bytes, commit } = checkCommit(stored, last?.entry.id ?? null, keys);
    const batch = entry.payload.type === BATCH_TYPE ? parseBatch(entry.payload.data) : undefined;
    if (batch) checkBatch(batch, lastNumber + 1, trustRoots);
    if (
      checkpoints.some((checkpoint) => checkpoint.position === position && !checkZpk1(checkpoint.text, bytes))
    ) {
      throw new EWalletError("REWRITTEN", "This entry or an earlier one has changed since the checkpoint");
    }
    for (const record of batch?.records ?? []) {
      if (record.kind !== "TALLY") state.receipts++;
      onRecord(record);
    }
    if (batch) lastNumber = lastNumberOf(batch);
    last = { entry, bytes, commit };
    state.entries = position;
    state.head = { id: entry.id, commit, timestamp: entry.timestamp };
    place = { position: position + 1 };
  }

  try {
    const { gitDir, commit } = await findHead(options);
    const total = await countCommits(gitDir, commit);
    place = { position: 1 };
    for await (const stored of readCommits(gitDir, commit, ["--reverse"])) {
      accept(stored);
      onProgress?.(state.entries, total);
    }
    const expected = checkpoints.reduce((most, { position }) => Math.max(most, position), total);
    if (!last || state.entries < expected) {
      throw new EWalletError(
        "TRUNCATED",
        `The ledger ends after ${state.entries} entries, but it had ${expected}`,
      );
    }
    return { ...state, valid: true, checkpoint: checkpointOf(last.bytes, namespace, state.entries) };
  } catch (error) {
    if (!(error instanceof EWalletError) || error.code === "INVALID_CONFIG") throw error;
    return { ...state, fault: { code: error.code as string, message: error.message, ...place } };
  }
}

/** Checks every entry, receipt and checkpoint. Bad evidence gives a `fault`; bad options throw. */
export function verifyLedger(options: VerifyLedgerOptions): Promise<ChainState> {
  return walkLedger(options, () => undefined);
}
