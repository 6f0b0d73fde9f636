import { integerBetween, parseAs } from "../../core/parse.js";
import { DEFAULT_CAPACITY, type ChallengeRecord, type ChallengeStore } from "./challenge-store.js";

interface Entry {
  nonce: string;
  record: ChallengeRecord;
  isSpent: boolean;
  dropAt: number;
  newer?: Entry;
}

/** The default store, for one process. Past `capacity` challenges (default 100,000) it forgets the oldest. */
export function createMemoryStore({
  capacity = DEFAULT_CAPACITY,
}: { capacity?: number } = {}): ChallengeStore {
  parseAs(integerBetween(1, 10_000_000), capacity, "INVALID_CONFIG", "capacity");
  const entries = new Map<string, Entry>();
  // A queue of its own: finding a Map's first key grows slow after many deletions.
  let oldest: Entry | undefined;
  let newest: Entry | undefined;

  return {
    isShared: false,
    async put(nonce, record, lifetime) {
      while (oldest && (entries.size >= capacity || oldest.dropAt < record.timestamp)) {
        entries.delete(oldest.nonce);
        oldest = oldest.newer;
      }
      const entry: Entry = {
        nonce,
        record,
        isSpent: false,
        dropAt: record.timestamp + lifetime,
        newer: undefined,
      };
      entries.set(nonce, entry);
      if (newest) newest.newer = entry;
      newest = entry;
      oldest ??= entry;
    },
    async get(nonce) {
      const entry = entries.get(nonce);
      return entry && { record: entry.record, isSpent: entry.isSpent };
    },
    async spend(nonce) {
      const entry = entries.get(nonce);
      if (!entry || entry.isSpent) return false;
      entry.isSpent = true;
      return true;
    },
    async close() {
      entries.clear();
      oldest = newest = undefined;
    },
  };
}
