import { zKey } from "snarkjs";
import { refuseCeremony, runStep } from "./engine.js";
import { keyPath, readBytes, readRecord, receiptOf } from "./folder.js";
import { findCircuits, readPowersOfTau, type CeremonyInputs } from "./inputs.js";
import { initialKey } from "./start.js";

export interface VerifiedStep {
  /** As its contributor typed it. Only the receipt proves whose step it is. */
  name: string;
  receipt: string;
  beacon?: string;
}

export interface VerifiedCeremony {
  steps: VerifiedStep[];
  /** At least one secret contribution, and a beacon last. */
  isFinished: boolean;
  /** The very bytes that were verified. */
  keys: Map<string, { zkey: Uint8Array; r1cs: string }>;
}

/** snarkjs tells of the contributions that it has verified only in its log, newest first. */
function transcriptOf(notes: string[]): { name: string; hash: string; beacon?: string }[] {
  return notes
    .flatMap((note, at) => {
      const [, name = "", hash] = /^contribution #\d+ ([^]*):\n((?:\s+[0-9a-f]{8}){16})$/.exec(note) ?? [];
      const beacon = /^Beacon generator: ([0-9a-f]*)$/.exec(notes[at + 1] ?? "")?.[1];
      return hash ? { name, hash: hash.replace(/\s/g, ""), beacon } : [];
    })
    .reverse();
}

/** Checks that the latest keys come from these circuits and powers of tau through the recorded steps alone. */
export async function verifyCeremony(folder: string, inputs: CeremonyInputs): Promise<VerifiedCeremony> {
  const record = await readRecord(folder);
  const sources = await findCircuits(inputs.r1cs);
  const ptau = await readPowersOfTau(inputs);
  const keys: VerifiedCeremony["keys"] = new Map();
  const transcripts: ReturnType<typeof transcriptOf>[] = [];
  for (const circuit of record.circuits) {
    inputs.onProgress?.(`Verifying the key of ${circuit}`);
    const r1cs = sources.get(circuit) ?? refuseCeremony(`${inputs.r1cs} has no ${circuit}.r1cs`);
    const path = keyPath(folder, circuit, record.steps.length);
    const [initial, zkey] = [await initialKey(r1cs, ptau), await readBytes(path)];
    const { notes } = await runStep(`${path} does not verify`, (log) =>
      zKey.verifyFromInit(initial, ptau, zkey, log),
    );
    transcripts.push(transcriptOf(notes));
    keys.set(circuit, { zkey, r1cs });
  }

  const mismatch = (): never => refuseCeremony("The keys do not hold the steps that ceremony.json lists");
  if (transcripts.some(({ length }) => length !== record.steps.length)) mismatch();
  const steps = record.steps.map(({ kind, receipt }, at): VerifiedStep => {
    const parts = transcripts.map((transcript) => transcript[at] ?? mismatch());
    const { name, beacon } = parts[0] ?? mismatch();
    if (receiptOf(parts.map(({ hash }) => hash)) !== receipt) mismatch();
    if ((kind === "beacon") !== (beacon !== undefined) || parts.some((part) => part.beacon !== beacon))
      mismatch();
    return { name, receipt, beacon };
  });
  const isFinished = steps.at(-1)?.beacon !== undefined && steps.some(({ beacon }) => beacon === undefined);
  return { steps, isFinished, keys };
}
