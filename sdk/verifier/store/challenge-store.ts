/** What a verifier knew of one status list: its sequence, its expiry and its root. */
export type ListMark = readonly [sequence: number, expiresAt: number, root: string];

/** What a verifier remembers of a challenge. Plain JSON, with nothing in it about a person. */
export interface ChallengeRecord {
  version: 1;
  policyId: string;
  /** The challenge's `policyVersion`. */
  range: string;
  /** The version whose definition went out with it. */
  offered: string;
  timestamp: number;
  challengeHash: string;
  /** A hash of the browser session that asked, if one did. */
  session?: string;
  /** By key id, so that any process can tell which status roots are new enough. */
  lists: Record<string, ListMark>;
}

/** Where challenges wait for their proofs. A store may forget a record early; it must never unspend one. */
export interface ChallengeStore {
  /** Whether other processes use the same records. */
  readonly isShared: boolean;
  /** `lifetime` is in seconds. */
  put(nonce: string, record: ChallengeRecord, lifetime: number): Promise<void>;
  get(nonce: string): Promise<{ record: ChallengeRecord; isSpent: boolean } | undefined>;
  /** Atomic: true for one caller only, and only while the record exists. */
  spend(nonce: string): Promise<boolean>;
  close(): Promise<void>;
}

export const DEFAULT_CAPACITY = 100_000;
