import type { LoadedCircuit, Prover } from "../../sdk/holder/prover.js";

/** `first`, with `second` taking over for a circuit that it cannot load or a proof that it cannot make. */
export function withFallback(first: Prover, second: Prover): Prover {
  return {
    async load(files): Promise<LoadedCircuit> {
      const circuit = await first.load(files).catch(() => undefined);
      if (!circuit) return second.load(files);
      return {
        precompute: (input) => circuit.precompute(input),
        release: () => circuit.release(),
        prove: (input, cache) =>
          circuit.prove(input, cache).catch(async () => {
            const spare = await second.load(files);
            return spare.prove(input).finally(() => spare.release());
          }),
      };
    },
  };
}
