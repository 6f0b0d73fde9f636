import { groth16 } from "snarkjs";
import { artifacts } from "../../sdk/holder/test-support/inputs.js";
import { raceWarm } from "./warm-race.js";
import { printWarm } from "./warm-table.js";
import { workloadFor } from "./workload.js";

const ROUNDS = 15;

export function benchNodeWarm(): Promise<void> {
  return printWarm("Node", async (sample) => {
    const files = await artifacts.read(sample.circuitId);
    return raceWarm(files, workloadFor(sample, 1 + ROUNDS), (input) =>
      groth16.fullProve(input, files.wasm, files.zkey),
    );
  });
}
