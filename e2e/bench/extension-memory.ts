import { readFile } from "node:fs/promises";
import type { BrowserContext } from "@playwright/test";
import { type Memory, processMemory } from "./process-memory.js";

/** The process that holds the extension's pages and workers. */
export async function extensionMemory(context: BrowserContext): Promise<Memory> {
  const session = await context.browser()?.newBrowserCDPSession();
  const { processInfo = [] } = (await session?.send("SystemInfo.getProcessInfo")) ?? {};
  await session?.detach();
  for (const { id } of processInfo) {
    const command = await readFile(`/proc/${id}/cmdline`, "utf8").catch(() => "");
    if (command.includes("--extension-process")) return processMemory(id);
  }
  return { current: NaN, peak: NaN };
}
