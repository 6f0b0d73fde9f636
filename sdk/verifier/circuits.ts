import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { EWalletError } from "../core/errors.js";
import {
  CIRCUIT_IDS,
  parseCircuitManifest,
  verificationKeyFingerprint,
  type CircuitId,
  type CircuitManifest,
} from "../core/policy/circuits.js";
import type { PolicyDefinition } from "../core/policy/policy.js";
import { SIGNAL } from "../core/protocol/signals.js";
import { readJsonAs } from "./files.js";
import { createProofChecker, type ProofChecker } from "./groth16/checker.js";
import { prepareKey } from "./groth16/key.js";
import { loadCurve } from "./groth16/curve.js";

export interface Circuits {
  manifest: CircuitManifest;
  checkers: Record<CircuitId, ProofChecker>;
  /** Why this verifier cannot check proofs of a policy, if it cannot. */
  faultOf(policy: PolicyDefinition): string | undefined;
}

const { challengeHash, credentialHash, issuedAt, expiresAt, signerKeyHash, pseudonym } = SIGNAL;
const FRESH_SIGNALS = [challengeHash, credentialHash, issuedAt, expiresAt, signerKeyHash];

function packagedArtifacts(): string {
  return dirname(createRequire(import.meta.url).resolve("#artifacts/manifest.json"));
}

export function readManifest(directory = packagedArtifacts()): CircuitManifest {
  return readJsonAs(join(directory, "manifest.json"), parseCircuitManifest);
}

/** Reads each verification key, holds it to its pin and prepares it. */
export async function loadCircuits(
  allowDevelopmentKeys: boolean,
  directory = packagedArtifacts(),
): Promise<Circuits> {
  const curve = await loadCurve();
  const manifest = readManifest(directory);
  const load = (circuitId: CircuitId): ProofChecker =>
    readJsonAs(join(directory, circuitId, "verification_key.json"), (key) => {
      if (verificationKeyFingerprint(key) !== manifest.circuits[circuitId].verificationKeyFingerprint) {
        throw new EWalletError("INVALID_ARTIFACTS", "it does not match its fingerprint in manifest.json");
      }
      const fresh = circuitId === "claims_v1" ? [...FRESH_SIGNALS, pseudonym] : FRESH_SIGNALS;
      return createProofChecker(prepareKey(curve, key), fresh);
    });

  return {
    manifest,
    checkers: Object.fromEntries(CIRCUIT_IDS.map((id) => [id, load(id)])) as Circuits["checkers"],
    faultOf({ policyId, version, circuitId, verificationKeyFingerprint: fingerprint }) {
      const pins = manifest.circuits[circuitId];
      if (fingerprint !== pins.verificationKeyFingerprint) {
        return `${policyId} ${version} is bound to another verification key than the one loaded for ${circuitId}`;
      }
      if (pins.setup === "ceremony" || allowDevelopmentKeys) return undefined;
      return (
        `${policyId} ${version} uses the development key of ${circuitId}, whose maker could forge proofs. ` +
        "Set allowDevelopmentKeys to try EWallet out, or install a ceremony's keys"
      );
    },
  };
}
