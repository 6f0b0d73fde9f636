import { readdir, readFile, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { git } from "./command.js";

const STALE_LOCK_MS = 3000;
const STALE_DRAFT_MS = 3_600_000;
const MAX_PACKS = 32;

/**
 * A git that was killed leaves its lock file for ever. The caller holds the writer's lock, so another
 * git can be here only for a moment: a dead writer's last command, or someone's `git gc`.
 */
export async function clearStaleLock(path: string): Promise<void> {
  const started = performance.now();
  for (;;) {
    const lock = await stat(path).catch(() => undefined);
    if (!lock) return;
    const age = Math.max(Date.now() - lock.mtimeMs, performance.now() - started);
    if (age > STALE_LOCK_MS) return rm(path, { force: true });
    await sleep(25);
  }
}

/** Removes what a killed git left, and merges packs so that their number stays logarithmic. */
export async function tidyRepository(gitDir: string): Promise<void> {
  for (const name of await readdir(gitDir)) {
    if (/^fast_import_crash_\d+$/.test(name)) await rm(join(gitDir, name), { force: true });
  }
  const folder = join(gitDir, "objects", "pack");
  const names = await readdir(folder).catch(() => []);
  for (const name of names) {
    const path = join(folder, name);
    if (name.endsWith(".keep")) {
      if ((await readFile(path, "utf8").catch(() => "")) === "fast-import") await clearStaleLock(path);
    } else if (/^(tmp_|\.tmp-)/.test(name)) {
      const draft = await stat(path).catch(() => undefined);
      if (draft && Date.now() - draft.mtimeMs > STALE_DRAFT_MS) await rm(path, { force: true });
    }
  }
  if (names.filter((name) => name.endsWith(".idx")).length >= MAX_PACKS) {
    await git(gitDir, [
      "repack",
      "-d",
      "-n",
      "-q",
      "--geometric=2",
      "--no-write-bitmap-index",
      "--threads=1",
    ]);
  }
}
