import { readFile } from "node:fs/promises";
import type { BrowserContext } from "@playwright/test";

/** Resident bytes now, and the most so far. */
export type Memory = Record<"current" | "peak", number>;

/** The process that holds the extension's pages and workers. It reads /proc, so elsewhere it gives NaN. */
export async function extensionMemory(context: BrowserContext): Promise<Memory> {
  const session = await context.browser()?.newBrowserCDPSession();
  const { processInfo = [] } = (await session?.send("SystemInfo.getProcessInfo")) ?? {};
  await session?.detach();
  for (const { id } of processInfo) {
    const read = (name: string): Promise<string> => readFile(`/proc/${id}/${name}`, "utf8").catch(() => "");
    if (!(await read("cmdline")).includes("--extension-process")) continue;
    const status = await read("status");
    const bytes = (name: string): number => Number(new RegExp(`${name}:\\s*(\\d+)`).exec(status)?.[1]) * 1024;
    return { current: bytes("VmRSS"), peak: bytes("VmHWM") };
  }
  return { current: NaN, peak: NaN };
}
