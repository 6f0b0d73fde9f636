import { randomUUID } from "node:crypto";
import { link, open, rename, rm } from "node:fs/promises";
import { misuse, systemCause } from "./failure.js";

interface WriteOptions {
  /** 0o600 for a secret. */
  mode?: number;
  /** False refuses a path that exists, which is right for keys. Default true. */
  overwrite?: boolean;
}

/** Writes a whole file or nothing, or standard output for `-`. */
export async function writeOutput(
  path: string,
  data: string | Uint8Array,
  { mode = 0o666, overwrite = true }: WriteOptions = {},
): Promise<void> {
  if (path === "-") return void process.stdout.write(data);
  const draft = `${path}.${randomUUID().slice(0, 8)}.tmp`;
  try {
    const file = await open(draft, "wx", mode);
    try {
      await file.writeFile(data);
      await file.sync();
    } finally {
      await file.close();
    }
    await (overwrite ? rename : link)(draft, path);
  } catch (error) {
    throw misuse(`Cannot write ${path}: ${systemCause(error)}`);
  } finally {
    await rm(draft, { force: true }).catch(() => undefined);
  }
}

export function formatJson(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

export function printLine(line: string): void {
  process.stdout.write(`${line}\n`);
}
