import * as v from "valibot";
import { hashRef } from "../field.js";
import { canonicalJson } from "../json/canonical.js";
import { displayText, FormatVersion, HashRef, parseAs } from "../parse.js";

export const CIRCUIT_IDS = ["age_verification_v1", "license_verification_v1", "claims_v1"] as const;
export type CircuitId = (typeof CIRCUIT_IDS)[number];

/** Pins one circuit's three files. */
export interface CircuitPins {
  /** Whoever ran a `development` set-up could forge proofs. */
  setup: "development" | "ceremony";
  wasm: string;
  zkey: string;
  verificationKeyId: string;
  verificationKeyFingerprint: string;
}

/** `manifest.json` in a folder of circuit artifacts. */
export interface CircuitManifest {
  format: "ewallet-circuits";
  version: 1;
  circuits: Record<CircuitId, CircuitPins>;
}

const Pins = v.strictObject({
  setup: v.picklist(["development", "ceremony"]),
  wasm: HashRef,
  zkey: HashRef,
  verificationKeyId: displayText(100),
  verificationKeyFingerprint: HashRef,
});

const Manifest = v.strictObject({
  format: v.literal("ewallet-circuits"),
  version: FormatVersion,
  circuits: v.object(v.entriesFromList(CIRCUIT_IDS, Pins)),
});

export function parseCircuitManifest(value: unknown): CircuitManifest {
  return parseAs(Manifest, value, "INVALID_ARTIFACTS", "Circuit manifest");
}

/** SHA-256 of the RFC 8785 form of a snarkjs `verification_key.json`. */
export function verificationKeyFingerprint(verificationKey: unknown): string {
  return hashRef(canonicalJson(verificationKey));
}

export function pinCircuit(
  circuitId: string,
  setup: CircuitPins["setup"],
  files: { wasm: Uint8Array; zkey: Uint8Array; verificationKey: unknown },
): CircuitPins {
  const fingerprint = verificationKeyFingerprint(files.verificationKey);
  return {
    setup,
    wasm: hashRef(files.wasm),
    zkey: hashRef(files.zkey),
    verificationKeyId: `${circuitId}-${setup}-${fingerprint.slice(-8)}`,
    verificationKeyFingerprint: fingerprint,
  };
}
