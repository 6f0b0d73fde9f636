import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { publicKeyOf } from "../../core/zlar/keys.js";
import type { AuditTrailOptions } from "../options.js";
import { openAuditTrail } from "../trail.js";
import { SIGNING_KEY } from "./decisions.js";

export const REF = "refs/_ledger/audit";
export const trustRoots = [{ publicKey: publicKeyOf(SIGNING_KEY) }];

export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "ewallet-audit-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The user's own git, as an auditor or a forger would run it. */
export function git(directory: string, args: string[], input?: string | Buffer) {
  const identity = [
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.org",
    "-c",
    "commit.gpgsign=false",
  ];
  return execFileSync("git", ["-C", directory, ...identity, ...args], {
    input,
    stdio: "pipe",
    maxBuffer: 1e8,
  })
    .toString()
    .trimEnd();
}

/** A trail that appends only when asked, on a clock that the test moves. */
export async function openSite(options: Partial<AuditTrailOptions> = {}) {
  const directory = options.directory ?? temporaryFolder();
  const clock = { time: 1_800_000_000 };
  const errors: string[] = [];
  const trail = await openAuditTrail({
    signingKey: SIGNING_KEY,
    batchSeconds: 3600,
    minFreeBytes: 0,
    now: () => clock.time,
    onError: (error) => errors.push(error.message),
    ...options,
    directory,
  });
  onTestFinished(() => trail.close().catch(() => undefined));
  return { directory, trail, clock, errors };
}

/** Oldest first. */
export function entriesIn(directory: string) {
  const files = git(directory, ["rev-list", "--reverse", REF])
    .split("\n")
    .map((commit) => `${commit}:entry.json\n`);
  const lines = git(directory, ["cat-file", "--batch"], files.join("")).split("\n");
  return lines.filter((line) => line.startsWith("{")).map((line) => JSON.parse(line));
}

export function recordsIn(directory: string) {
  return entriesIn(directory).flatMap((entry) => entry.payload.data.records ?? []);
}

export function receiptIdsIn(directory: string): string[] {
  return recordsIn(directory).flatMap((record) => record.receipt?.receipt_id ?? []);
}
