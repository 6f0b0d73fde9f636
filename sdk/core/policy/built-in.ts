import { STANDARD_SIGNALS, type Policy, type PolicyRule } from "./policy.js";

function builtIn(policyId: string, rule: PolicyRule): Policy {
  return {
    policyId,
    version: "1.2.0",
    ...rule,
    compatibleVersions: "^1.0.0",
    defaultExpiry: "72h",
    requiredPublicSignals: STANDARD_SIGNALS,
    status: "active",
    deprecatedAt: null,
  };
}

/** The policies that every wallet knows, so a request need not carry their definitions. */
export const BUILT_IN_POLICIES: readonly Policy[] = [
  builtIn("age_over_18", { circuitId: "age_verification_v1", parameters: { minimumAge: 18 } }),
  builtIn("age_over_21", { circuitId: "age_verification_v1", parameters: { minimumAge: 21 } }),
  builtIn("licensed_doctor", {
    circuitId: "license_verification_v1",
    parameters: { licenseType: "medical_doctor", licenseCountry: "DK" },
  }),
];
