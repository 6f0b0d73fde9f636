import { EWalletError } from "../../core/errors.js";

export const EXIT_INVALID = 1;
export const EXIT_MISUSE = 2;

/** The command was called wrongly, as against being given invalid evidence: it exits with 2. */
export function misuse(message: string): EWalletError {
  return new EWalletError("USAGE", message);
}

/** Runs a step that reads an option or a key, so that whatever it refuses counts as misuse. */
export async function asMisuse<T>(step: () => T | Promise<T>): Promise<T> {
  try {
    return await step();
  } catch (error) {
    throw error instanceof EWalletError ? misuse(error.message) : error;
  }
}

const SYSTEM_CAUSES: Record<string, string> = {
  EACCES: "permission denied",
  EADDRINUSE: "the address is in use",
  EEXIST: "it already exists",
  EISDIR: "it is a folder",
  ENOENT: "no such file or folder",
  ENOSPC: "the disk is full",
  ENOTDIR: "part of the path is not a folder",
  EPERM: "permission denied",
  EROFS: "the file system is read-only",
};

export function systemCause(error: unknown): string {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return SYSTEM_CAUSES[code] ?? message;
}

const MISUSE_CODES = new Set(["USAGE", "INVALID_CONFIG", "INVALID_KEY"]);

/** One line for standard error, and the exit code. Only a judged input exits with 1. */
export function describeFailure(error: unknown): { message: string; exitCode: number } {
  if (error instanceof EWalletError) {
    return { message: error.message, exitCode: MISUSE_CODES.has(error.code) ? EXIT_MISUSE : EXIT_INVALID };
  }
  if (!(error instanceof Error)) return { message: String(error), exitCode: EXIT_MISUSE };
  const { path } = error as NodeJS.ErrnoException;
  return { message: path ? `${path}: ${systemCause(error)}` : error.message, exitCode: EXIT_MISUSE };
}
