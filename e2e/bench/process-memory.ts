import { readFile } from "node:fs/promises";

/** Resident bytes now, and the most so far, without the program's own code, which the system maps from disk. */
export type Memory = Record<"current" | "peak", number>;

/** From /proc, so NaN except on Linux. Node's own `maxRSS` will not do: a child starts with its parent's. */
export async function processMemory(id: number): Promise<Memory> {
  const status = await readFile(`/proc/${id}/status`, "utf8").catch(() => "");
  const bytes = (name: string): number => Number(new RegExp(`${name}:\\s*(\\d+)`).exec(status)?.[1]) * 1024;
  return { current: bytes("VmRSS") - bytes("RssFile"), peak: bytes("VmHWM") - bytes("RssFile") };
}
