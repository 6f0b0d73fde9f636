import { readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { readJsonFile } from "../core/json/file.js";
import { parseCircuitManifest, type CircuitId, type CircuitManifest } from "../core/policy/circuits.js";
import { readCircuitFiles } from "./circuit-files.js";
import type { CircuitFiles } from "./prover.js";

export interface Artifacts {
  manifest: CircuitManifest;
  read(circuitId: CircuitId): Promise<CircuitFiles>;
}

/** A folder of circuit artifacts on disk: by default the ones in this package. */
export function openArtifacts(
  directory = dirname(createRequire(import.meta.url).resolve("#artifacts/manifest.json")),
): Artifacts {
  const manifest = parseCircuitManifest(readJsonFile(readFileSync(join(directory, "manifest.json"))));
  const readPath = async (path: string): Promise<Uint8Array<ArrayBuffer>> =>
    new Uint8Array(await readFile(join(directory, path)));
  return { manifest, read: (circuitId) => readCircuitFiles(circuitId, manifest, readPath) };
}
