import { randomBytes } from "node:crypto";
import { BUILT_IN_POLICIES } from "../../core/policy/built-in.js";
import { bindPolicy, type Policy } from "../../core/policy/policy.js";
import type { Challenge } from "../../core/protocol/challenge.js";
import { openArtifacts } from "../artifacts.js";
import type { HeldCredential } from "../held-credential.js";
import { parseProofRequest } from "../request.js";
import { prepareCredential, witnessInput } from "../witness-input.js";

export const ORIGIN = "https://shop.example";
export const artifacts = openArtifacts();

export const seconds = (instant: string) => Date.parse(instant) / 1000;

export function challengeFor(policy: string | Policy, now: number, origin = ORIGIN): Challenge {
  const chosen = typeof policy === "string" ? BUILT_IN_POLICIES.find((p) => p.policyId === policy)! : policy;
  return {
    policyId: chosen.policyId,
    policyVersion: `^${chosen.version}`,
    nonce: randomBytes(32).toString("hex"),
    timestamp: now,
    domain: origin,
    policy: bindPolicy(chosen, artifacts.manifest),
  };
}

/** A circuit input, made without asking whether the credential fits, as a cheat would. */
export function inputFor(policy: string | Policy, held: HeldCredential, now: number, origin = ORIGIN) {
  const request = parseProofRequest(challengeFor(policy, now, origin), origin, artifacts.manifest);
  return witnessInput(request, prepareCredential(held, held.statusList), "signer", now).input;
}
