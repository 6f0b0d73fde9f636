import { randomUUID } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { EWalletError } from "../core/errors.js";
import { readJsonFile } from "../core/json/file.js";

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : "unknown cause";
}

/** Reads and parses one of the site's files. Any fault is `INVALID_CONFIG` and names the file. */
export function readFileAs<Result>(path: string, parse: (bytes: Uint8Array) => Result): Result {
  try {
    return parse(readFileSync(path));
  } catch (cause) {
    const isAbsent = (cause as NodeJS.ErrnoException).code === "ENOENT";
    throw new EWalletError("INVALID_CONFIG", `${path}: ${isAbsent ? "no such file" : messageOf(cause)}`, {
      cause,
    });
  }
}

export function readJsonAs<Result>(path: string, parse: (value: unknown) => Result): Result {
  return readFileAs(path, (bytes) => parse(readJsonFile(bytes)));
}

/** A reader sees the old file or the new one, never a part, also after a crash. */
export function replaceJson(path: string, value: unknown): void {
  const draft = `${path}.${randomUUID()}.tmp`;
  mkdirSync(dirname(path), { recursive: true });
  try {
    writeFileSync(draft, `${JSON.stringify(value, null, 2)}\n`, { flush: true });
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}
