import satisfies from "semver/functions/satisfies.js";
import { findClaim, parseClaimValue, type Claims } from "../../core/credential/claims.js";
import { revealedClaims, type Question } from "../../core/policy/condition.js";
import type { PolicyDefinition } from "../../core/policy/policy.js";
import type { Envelope } from "../envelope/parse.js";
import { messageOf } from "../files.js";
import type { KnownPolicy, Policies } from "../policies.js";
import { deny } from "../reasons.js";
import type { ChallengeRecord } from "../store/challenge-store.js";

/** The site's own definition of the policy and version that the envelope claims to prove. */
export function findPolicy(catalog: Policies, envelope: Envelope, policyId: string): KnownPolicy {
  const versions = catalog.versionsOf(policyId);
  if (versions.length === 0) deny("POLICY_MISMATCH", "This site has no policy of the name that it expected");
  if (envelope.policyId !== policyId) deny("POLICY_MISMATCH", `The proof is not of ${policyId}`);

  const policy =
    versions.find(({ definition }) => definition.version === envelope.policyVersion) ??
    deny("INCOMPATIBLE_VERSION", `This site does not have the proof's version of ${policyId}`);
  const { status, version } = policy.definition;
  if (status === "blocked") deny("POLICY_BLOCKED", `${policyId} ${version} is blocked`);
  if (policy.fault) deny("INCOMPATIBLE_VERSION", policy.fault);
  // The hash covers the rule, the circuit's id and the verification key's fingerprint.
  if (envelope.policyHash !== policy.hash) {
    deny("POLICY_MISMATCH", `The proof is of another definition of ${policyId} ${version}`);
  }
  return policy;
}

/** Sections 6.3 and 8.2: a wallet may prove another version than the one offered only within these bounds. */
export function checkVersionRange(
  catalog: Policies,
  proved: PolicyDefinition,
  challenge: ChallengeRecord,
): void {
  const { policyId, version } = proved;
  // The version offered was chosen from the range.
  if (version === challenge.offered) return;
  if (!satisfies(version, challenge.range)) {
    deny("INCOMPATIBLE_VERSION", `${policyId} ${version} is outside the challenge's range`);
  }
  const offered = catalog
    .versionsOf(policyId)
    .find(({ definition }) => definition.version === challenge.offered);
  if (
    offered?.definition.circuitId !== proved.circuitId ||
    !satisfies(version, offered.definition.compatibleVersions)
  ) {
    deny("INCOMPATIBLE_VERSION", `${policyId} ${version} is not compatible with ${challenge.offered}`);
  }
}

/** Exactly the claims that the policy reveals, in their types. The signals then bind each value. */
export function readRevealed(question: Question, given: Record<string, unknown> = {}): Claims {
  const names = revealedClaims(question);
  const missing = names.find((name) => !Object.hasOwn(given, name));
  if (missing) deny("MISSING_FIELD", `revealed.${missing} is missing`);
  if (Object.keys(given).length > names.length) {
    deny("POLICY_MISMATCH", "The envelope reveals a claim that the policy does not");
  }
  try {
    return Object.fromEntries(
      names.map((name) => [name, parseClaimValue(findClaim(question.schema, name), given[name])]),
    );
  } catch (error) {
    return deny("MALFORMED_ENVELOPE", `revealed.${messageOf(error)}`);
  }
}
