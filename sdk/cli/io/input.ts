import { createReadStream } from "node:fs";
import { EWalletError } from "../../core/errors.js";
import { readJsonFile } from "../../core/json/file.js";
import { MAX_JSON_BYTES, type JsonLimits } from "../../core/json/read.js";
import { decodeText } from "../../core/json/text.js";
import { misuse, systemCause } from "./failure.js";

function nameOf(path: string): string {
  return path === "-" ? "standard input" : path;
}

/** The bytes of a file, or of standard input for `-`. Reading stops as soon as the limit is passed. */
export async function readInput(path: string, maxBytes = MAX_JSON_BYTES): Promise<Buffer> {
  if (path === "-" && process.stdin.readableEnded) throw misuse("Standard input can be read only once");
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of (path === "-"
      ? process.stdin
      : createReadStream(path)) as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > maxBytes) break;
      chunks.push(chunk);
    }
  } catch (error) {
    throw misuse(`Cannot read ${nameOf(path)}: ${systemCause(error)}`);
  }
  if (size > maxBytes)
    throw new EWalletError("TOO_LARGE", `${nameOf(path)} is larger than ${maxBytes} bytes`);
  return Buffer.concat(chunks);
}

/** Runs a step on a file's content, and puts the file's name before whatever it refuses. */
export function aboutFile<T>(path: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    if (!(error instanceof EWalletError)) throw error;
    throw new EWalletError(error.code as string, `${nameOf(path)}: ${error.message}`);
  }
}

export async function readTextInput(path: string, maxBytes?: number): Promise<string> {
  const bytes = await readInput(path, maxBytes);
  return aboutFile(path, () => decodeText(bytes));
}

export async function readJsonInput(path: string, limits: JsonLimits = {}): Promise<unknown> {
  const bytes = await readInput(path, limits.maxBytes);
  return aboutFile(path, () => readJsonFile(bytes, limits));
}
