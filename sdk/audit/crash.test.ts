import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, readdirSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { build } from "esbuild";
import { expect, it, onTestFinished } from "vitest";
import { verifyLedger } from "./ledger/verify.js";
import { ALLOW } from "./test-support/decisions.js";
import { git, openSite, receiptIdsIn, REF, temporaryFolder, trustRoots } from "./test-support/site.js";

const KILL_ROUNDS = Number(process.env.EWALLET_KILL_ROUNDS ?? 5);

/** Bundled, so that each of the many starts is quick. */
async function writerStarter(directory: string) {
  const outfile = join(temporaryFolder(), "writer.mjs");
  const libsql = createRequire(import.meta.url).resolve("libsql");
  const entryPoints = [join(import.meta.dirname, "test-support/busy-writer.ts")];
  await build({
    entryPoints,
    outfile,
    bundle: true,
    platform: "node",
    format: "esm",
    alias: { libsql },
    external: [libsql],
  });
  return (rounds: number) => {
    const child = spawn(process.execPath, [outfile, directory, String(rounds)], { detached: true });
    onTestFinished(() => void child.kill("SIGKILL"));
    const output = { stdout: "", stderr: "" };
    for (const name of ["stdout", "stderr"] as const)
      child[name].on("data", (chunk) => (output[name] += chunk));
    const ended = once(child, "close").then(([code]) => ({
      code,
      stderr: output.stderr,
      ids: output.stdout.match(/sha256:\w{64}/g) ?? [],
    }));
    return { pid: child.pid!, ended, working: Promise.race([once(child.stdout, "data"), ended]) };
  };
}

it("keeps one chain under three processes that start together and exit by themselves", async () => {
  const directory = join(temporaryFolder(), "new", "audit.git");
  const start = await writerStarter(directory);
  const results = await Promise.all([start(20).ended, start(20).ended, start(20).ended]);
  for (const result of results) expect(result).toMatchObject({ code: 0, stderr: "" });
  expect(receiptIdsIn(directory).sort()).toEqual(results.flatMap(({ ids }) => ids).sort());
  expect(await verifyLedger({ directory, trustRoots })).toMatchObject({ valid: true, receipts: 180 });
});

it(
  "loses and repeats no acknowledged receipt when writers are killed",
  { timeout: KILL_ROUNDS * 30_000 },
  async () => {
    const directory = temporaryFolder();
    const start = await writerStarter(directory);
    const acknowledged: string[] = [];
    for (let round = 0; round < KILL_ROUNDS; round++) {
      const killed = [0, 1].map(async (index) => {
        const { pid, working, ended } = start(Infinity);
        await working;
        await sleep((round * 53 + index * 97) % 250);
        // One dies with its git commands, and the other leaves them running.
        process.kill(index === 0 ? -pid : pid, "SIGKILL");
        acknowledged.push(...(await ended).ids);
      });
      await Promise.all(killed);
      expect((await verifyLedger({ directory, trustRoots })).fault).toBeUndefined();
    }
    const { trail } = await openSite({ directory });
    const stored = receiptIdsIn(directory);
    const unique = new Set(stored);
    expect(acknowledged.length).toBeGreaterThanOrEqual(KILL_ROUNDS * 2);
    expect(acknowledged.filter((id) => !unique.has(id))).toEqual([]);
    expect(unique.size).toBe(stored.length);
    expect((await trail.report()).chain.valid).toBe(true);
    git(directory, ["fsck", "--strict"]);
  },
);

it("appends nothing twice after a kill between the commit and the journal's update", async () => {
  const { directory, trail } = await openSite();
  const { receiptId } = await trail.recordEvaluation(ALLOW);
  const copy = temporaryFolder();
  cpSync(join(directory, "ewallet"), join(copy, "ewallet"), { recursive: true });
  await trail.flush();
  cpSync(directory, copy, { recursive: true, filter: (path) => path !== join(directory, "ewallet") });
  const restarted = await openSite({ directory: copy });
  const next = await restarted.trail.recordEvaluation(ALLOW);
  await restarted.trail.flush();
  expect(receiptIdsIn(copy)).toEqual([receiptId, next.receiptId]);
});

it("clears what a killed git leaves behind", async () => {
  const { directory, trail } = await openSite();
  const leftovers = [
    `${REF}.lock`,
    "objects/pack/pack-0.keep",
    "objects/pack/tmp_pack_0",
    "fast_import_crash_1",
  ];
  for (const name of leftovers) {
    writeFileSync(join(directory, name), "fast-import");
    utimesSync(join(directory, name), 0, 0);
  }
  const { receiptId } = await trail.recordEvaluation(ALLOW);
  await trail.flush();
  expect(receiptIdsIn(directory)).toEqual([receiptId]);
  expect(
    readdirSync(directory, { recursive: true }).filter((name) => leftovers.includes(String(name))),
  ).toEqual([]);
});

it("goes on from a copy of the ledger that has no journal", async () => {
  const { directory, trail } = await openSite();
  await trail.recordEvaluation(ALLOW);
  await trail.close();
  rmSync(join(directory, "ewallet"), { recursive: true });
  const restored = await openSite({ directory });
  await restored.trail.recordEvaluation(ALLOW);
  expect((await restored.trail.report()).chain).toMatchObject({ valid: true, receipts: 2 });
});
