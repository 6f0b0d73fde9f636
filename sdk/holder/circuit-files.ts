import { bytesToHex } from "@noble/hashes/utils.js";
import { EWalletError } from "../core/errors.js";
import type { CircuitId, CircuitManifest } from "../core/policy/circuits.js";
import type { CircuitFiles } from "./prover.js";

/** Reads `<circuitId>/<name>` from wherever the artifacts are. */
export type ArtifactReader = (path: string) => Promise<Uint8Array<ArrayBuffer>>;

/** Reads a circuit's files, and refuses one that differs from its pin: a bad key could leak the witness. */
export async function readCircuitFiles(
  circuitId: CircuitId,
  manifest: CircuitManifest,
  read: ArtifactReader,
): Promise<CircuitFiles> {
  const readPinned = async (name: string, pin: string): Promise<Uint8Array> => {
    const path = `${circuitId}/${name}`;
    const bytes = await read(path);
    const digest = new Uint8Array(await globalThis.crypto.subtle.digest("SHA-256", bytes));
    if (`sha256:${bytesToHex(digest)}` === pin) return bytes;
    throw new EWalletError("PROOF_GENERATION_FAILED", `${path} does not match its pinned hash`);
  };
  const pins = manifest.circuits[circuitId];
  const [wasm, zkey] = await Promise.all([
    readPinned("circuit.wasm", pins.wasm),
    readPinned("proving.zkey", pins.zkey),
  ]);
  return { wasm, zkey };
}
