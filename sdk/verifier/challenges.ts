import { createHash, randomBytes } from "node:crypto";
import * as v from "valibot";
import { parseAs } from "../core/parse.js";
import { VersionRange } from "../core/policy/policy.js";
import { challengeHashOf, type Challenge } from "../core/protocol/challenge.js";
import type { Context, Expectation } from "./context.js";
import { deny } from "./reasons.js";
import type { ChallengeRecord } from "./store/challenge-store.js";

export interface ChallengeOptions {
  /** The versions to accept, such as `^1.2.0`. Default: the newest usable version alone. */
  version?: string;
  /** Any text that names the asking browser session. `verify` must then be given the same. */
  session?: string;
}

const Options = v.object({ version: v.optional(VersionRange), session: v.optional(v.string()) });

/** Wallets read no more. */
const MAX_STATUS_LISTS = 256;

const sessionHash = (session: string): string => createHash("sha256").update(session).digest("base64url");

export async function createChallenge(
  { catalog, trust, store, origin, now, challengeLifetime }: Context,
  policyId: string,
  options: ChallengeOptions = {},
): Promise<Challenge> {
  const { version, session } = parseAs(Options, options, "INVALID_REQUEST", "Challenge options");
  const { definition, question } = catalog.choose(policyId, version);
  const { issuers, lists, marks } = trust.offerFor(question.schema.schemaId);
  const timestamp = now();
  // The copy also frees the record from the request text that `version` may be a slice of.
  const challenge: Required<Challenge> = structuredClone({
    policyId: definition.policyId,
    policyVersion: version ?? definition.version,
    nonce: randomBytes(32).toString("hex"),
    timestamp,
    domain: origin,
    policy: definition,
    issuers,
    statusLists: lists.filter(({ expiresAt }) => expiresAt > timestamp).slice(0, MAX_STATUS_LISTS),
  });
  const record: ChallengeRecord = {
    version: 1,
    policyId: definition.policyId,
    range: challenge.policyVersion,
    offered: definition.version,
    timestamp,
    challengeHash: challengeHashOf(challenge).toString(),
    session: session === undefined ? undefined : sessionHash(session),
    lists: marks,
  };
  await store.put(challenge.nonce, record, challengeLifetime);
  return challenge;
}

/** The record of a live, unspent challenge that was made for this policy and this session. */
export async function findChallenge(
  { store, challengeLifetime }: Context,
  nonce: string,
  { policyId, session }: Expectation,
  now: number,
): Promise<ChallengeRecord> {
  const { record, isSpent } = (await store.get(nonce)) ?? deny("UNKNOWN_NONCE", "No such challenge is open");
  if (record.version !== 1) throw new Error("The challenge was stored by a newer release of EWallet");
  if (isSpent) deny("REPLAYED_NONCE", "The challenge has been met already");
  if (now - record.timestamp > challengeLifetime) deny("UNKNOWN_NONCE", "The challenge has expired");
  if (record.session !== undefined && (session === undefined || sessionHash(session) !== record.session)) {
    deny("SESSION_MISMATCH", "The challenge was made for another browser session");
  }
  if (record.policyId !== policyId) deny("POLICY_MISMATCH", "The challenge was made for another policy");
  return record;
}

export async function spendChallenge({ store }: Context, nonce: string): Promise<void> {
  if (!(await store.spend(nonce)))
    deny("REPLAYED_NONCE", "The challenge was met by another submission first");
}
