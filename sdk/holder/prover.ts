import type { Groth16Proof } from "../core/protocol/envelope.js";
import type { CircuitInput } from "../core/protocol/signals.js";

export type { CircuitInput };

/** A circuit's witness generator and proving key, already checked against their pinned hashes. */
export interface CircuitFiles {
  wasm: Uint8Array;
  zkey: Uint8Array;
}

export interface ProofResult {
  proof: Groth16Proof;
  publicSignals: string[];
  /** A better cache than the one given. It is as secret as the credential. */
  cache?: Uint8Array;
}

export interface LoadedCircuit {
  /** Work that later proofs from the same credential can reuse, from any satisfying input. */
  precompute(input: CircuitInput): Promise<Uint8Array | undefined>;
  /** Checks its own proof before it returns. A stale or damaged cache costs time, nothing else. */
  prove(input: CircuitInput, cache?: Uint8Array): Promise<ProofResult>;
  release(): Promise<void>;
}

export interface Prover {
  load(files: CircuitFiles): Promise<LoadedCircuit>;
}
