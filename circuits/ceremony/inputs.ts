/** What each party brings for itself and never takes from the ceremony's folder, which passes through others' hands. */
import { createHash } from "node:crypto";
import { readdir, readFile, stat } from "node:fs/promises";
import { basename, join } from "node:path";
import { powersOfTau } from "snarkjs";
import { refuseCeremony, runStep } from "./engine.js";

const MAX_PTAU_BYTES = 1024 ** 3;
const ALGORITHMS: Record<number, string> = { 64: "sha256", 128: "blake2b512" };

/** The published types give this function the wrong parameters. */
const verifyTranscript = powersOfTau.verify as unknown as (
  file: Uint8Array,
  logger: object,
) => Promise<boolean>;

export interface CeremonyInputs {
  ptau: string;
  /** SHA-256 or BLAKE2b-512 in hex, from a source that the operator trusts. */
  ptauHash: string;
  /** One `.r1cs` file, or a folder of them. */
  r1cs: string;
  onProgress?: (message: string) => void;
}

/** The file's bytes, once its hash and its whole transcript have been checked. */
export async function readPowersOfTau({ ptau, ptauHash, onProgress }: CeremonyInputs): Promise<Uint8Array> {
  const expected = ptauHash.toLowerCase().replace(/^(?:sha256|blake2b):|\s/g, "");
  const algorithm = /^[0-9a-f]+$/.test(expected) ? ALGORITHMS[expected.length] : undefined;
  if (!algorithm)
    refuseCeremony("The powers-of-tau hash must be SHA-256 or BLAKE2b-512, in 64 or 128 hex digits");
  if ((await stat(ptau)).size > MAX_PTAU_BYTES)
    refuseCeremony(`${ptau} is over 1 GB. Take the file for 2^14.`);

  const bytes = new Uint8Array(await readFile(ptau));
  // The true hash is not shown, so that nobody is tempted to paste it back.
  if (createHash(algorithm).update(bytes).digest("hex") !== expected) {
    refuseCeremony(
      `${ptau} does not have the given hash. Get the file again, and its hash from its publisher.`,
    );
  }
  onProgress?.(`Verifying the transcript of ${ptau}`);
  const { notes } = await runStep(`The transcript of ${ptau} does not verify`, (log) =>
    verifyTranscript(bytes, log),
  );
  if (notes.some((note) => note.startsWith("this file does not contain phase2"))) {
    refuseCeremony(
      `${ptau} is not prepared for phase 2. Run: npx snarkjs powersoftau prepare phase2 ${ptau} OUT`,
    );
  }
  return bytes;
}

/** The path of each circuit's constraints, by its name. */
export async function findCircuits(r1cs: string): Promise<Map<string, string>> {
  const found = await stat(r1cs).catch(() => undefined);
  const paths = found?.isDirectory() ? (await readdir(r1cs)).sort().map((name) => join(r1cs, name)) : [r1cs];
  const circuits = paths.filter((path) => path.endsWith(".r1cs"));
  if (!found || circuits.length === 0)
    refuseCeremony(`There is no .r1cs file at ${r1cs}. Run: npm run circuits`);
  return new Map(circuits.map((path) => [basename(path, ".r1cs"), path]));
}
