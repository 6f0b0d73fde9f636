import { BUILT_IN_SCHEMAS, schemaHash } from "../core/credential/schema.js";
import { STANDARD_SIGNALS, bindPolicy, questionOf, type PolicyRule } from "../core/policy/policy.js";
import type { CircuitId, CircuitManifest } from "../core/policy/circuits.js";
import { DAY } from "../core/calendar.js";
import type { HeldCredential } from "./held-credential.js";
import type { CircuitInput } from "./prover.js";
import { prepareCredential, witnessInput } from "./witness-input.js";

/** For each circuit that can use this credential, a rule that it is sure to meet. */
function easyRules({ credential: { schema, claims } }: HeldCredential): PolicyRule[] {
  const general: PolicyRule = {
    circuitId: "claims_v1",
    parameters: { schema, conditions: [], pseudonym: true },
  };
  if (schemaHash(schema) === schemaHash(BUILT_IN_SCHEMAS.identity)) {
    return [{ circuitId: "age_verification_v1", parameters: { minimumAge: 0 } }, general];
  }
  if (schemaHash(schema) === schemaHash(BUILT_IN_SCHEMAS.licence)) {
    const parameters = {
      licenseType: String(claims.licenseType),
      licenseCountry: String(claims.licenseCountry),
    };
    return [{ circuitId: "license_verification_v1", parameters }, general];
  }
  return [general];
}

/** The circuits that can prove something of this credential, the likeliest first. */
export function circuitsFor(held: HeldCredential): CircuitId[] {
  return easyRules(held).map(({ circuitId }) => circuitId);
}

/** An input for `LoadedCircuit.precompute`, for one of `circuitsFor(held)`. No proof is made of it. */
export function warmUpInput(
  held: HeldCredential,
  circuitId: CircuitId,
  manifest: CircuitManifest,
  now: number,
): CircuitInput {
  const rule = easyRules(held).find((candidate) => candidate.circuitId === circuitId);
  if (!rule) throw new RangeError(`${circuitId} cannot use this credential`);
  const origin = "https://wallet.invalid";
  const identity = { policyId: "warm_up", version: "1.0.0", compatibleVersions: "1.x", defaultExpiry: "72h" };
  const lifecycle = {
    requiredPublicSignals: STANDARD_SIGNALS,
    status: "active",
    deprecatedAt: null,
  } as const;
  const request = {
    origin,
    challenge: { policyId: "warm_up", policyVersion: "1.x", nonce: "", timestamp: now, domain: origin },
    policy: bindPolicy({ ...identity, ...lifecycle, ...rule }, manifest),
    question: questionOf(rule),
    statusLists: [],
  };
  const { notBefore, expiresAt } = held.credential;
  const withinValidity = Math.max(notBefore, Math.min(now, expiresAt - DAY));
  return witnessInput(request, prepareCredential(held, held.statusList), "", withinValidity).input;
}
