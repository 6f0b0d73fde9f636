import { BUILT_IN_POLICIES } from "../../core/policy/built-in.js";
import type { PolicyDefinition } from "../../core/policy/policy.js";

export const POLICY: PolicyDefinition = {
  ...BUILT_IN_POLICIES[0]!,
  verificationKeyId: "vkey-test",
  verificationKeyFingerprint: `sha256:${"ab".repeat(32)}`,
};
export const EPOCH = { issuers: [{ issuer: "https://id.example", statusSequence: 7 }] };

export const ALLOW = { policy: POLICY, epoch: EPOCH, reason: "VALID" };
export const DENY = { ...ALLOW, reason: "INVALID_PROOF" };
export const JUNK = { reason: "MALFORMED_ENVELOPE", denyCode: "INVALID_REQUEST" } as const;

export const SIGNING_KEY = new Uint8Array(32).fill(7);
