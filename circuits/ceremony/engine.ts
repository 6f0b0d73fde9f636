import { EWalletError } from "../../sdk/core/errors.js";

/** Where snarkjs writes a file that stays in memory. */
export interface MemoryFile {
  type: "mem";
  data?: Uint8Array;
}

export const memoryFile = (): MemoryFile => ({ type: "mem" });

export function refuseCeremony(message: string): never {
  throw new EWalletError("INVALID_CEREMONY", message);
}

export function contentOf({ data }: MemoryFile): Uint8Array {
  return data ?? refuseCeremony("snarkjs wrote no key");
}

type Logger = Record<"debug" | "info" | "warn" | "error", (message: string) => void>;

/** Runs one snarkjs step, which reports failure by throwing or by `false` or -1 with the cause in its log. */
export async function runStep<Result>(
  failure: string,
  step: (logger: Logger) => Promise<Result>,
): Promise<{ result: Result; notes: string[] }> {
  const notes: string[] = [];
  const causes: string[] = [];
  const logger: Logger = {
    debug: () => undefined,
    info: (message) => notes.push(message),
    warn: (message) => notes.push(message),
    error: (message) => causes.push(message),
  };
  const result = await step(logger).catch((error: unknown) => {
    const message = String(Object(error).message).replace(/^[^]*: (Invalid File format)$/, "$1");
    causes.push(message.slice(0, 200));
    return false as const;
  });
  if (result === false || result === -1) refuseCeremony(causes[0] ? `${failure}: ${causes[0]}` : failure);
  return { result, notes };
}

/** snarkjs keeps its worker threads with the curve, and they would keep the process alive. */
export async function releaseWorkers(): Promise<void> {
  type Curve = { terminate(): Promise<void> } | null;
  const { curve_bn128, curve_bls12381 } = globalThis as { curve_bn128?: Curve; curve_bls12381?: Curve };
  await Promise.all([curve_bn128?.terminate(), curve_bls12381?.terminate()]);
}
