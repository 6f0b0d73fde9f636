/**
 * What an append costs at 100,000 receipts against 100:
 *
 *     npx tsx sdk/audit/test-support/append-cost.ts [RECEIPTS] [RECEIPTS_PER_BATCH]
 *
 * The two ledgers take turns within one run, so that load on the machine meets both alike.
 */
import { mkdtempSync, readdirSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { openAuditTrail } from "../trail.js";
import { ALLOW, SIGNING_KEY } from "./decisions.js";

const SAMPLES = 100;
const [large = 100_000, perBatch = 100] = process.argv.slice(2).map(Number);
const folder = mkdtempSync(join(tmpdir(), "ewallet-append-"));

async function filled(receipts: number) {
  const directory = mkdtempSync(join(folder, "ledger-"));
  const trail = await openAuditTrail({ directory, signingKey: SIGNING_KEY, batchSeconds: 3600 });
  for (let done = 0; done < receipts; done += perBatch) {
    await Promise.all(
      Array.from({ length: Math.min(perBatch, receipts - done) }, () => trail.recordEvaluation(ALLOW)),
    );
    await trail.flush();
  }
  const packs = join(directory, "objects/pack");
  const bytes = readdirSync(packs).reduce((sum, name) => sum + statSync(join(packs, name)).size, 0);
  return { trail, bytes, record: [] as number[], append: [] as number[] };
}

async function timed(step: () => Promise<unknown>) {
  const start = performance.now();
  await step();
  return performance.now() - start;
}

const STATISTICS = {
  median: (times: number[]) => times.toSorted((a, b) => a - b)[times.length >> 1]!,
  mean: (times: number[]) => times.reduce((sum, time) => sum + time) / times.length,
};

try {
  const [small, big] = [await filled(100), await filled(large)];
  for (let sample = 0; sample < SAMPLES; sample++) {
    for (const { trail, record, append } of sample % 2 ? [small, big] : [big, small]) {
      record.push(await timed(() => trail.recordEvaluation(ALLOW)));
      append.push(await timed(() => trail.flush()));
    }
  }
  for (const step of ["record", "append"] as const) {
    for (const [name, of] of Object.entries(STATISTICS)) {
      const [a, b] = [of(small[step]), of(big[step])];
      console.log(
        `${step}, ${name}: ${a.toFixed(2)} ms at 100, ${b.toFixed(2)} ms at ${large}, ratio ${(b / a).toFixed(2)}`,
      );
    }
  }
  console.log(`stored: ${Math.round(big.bytes / large)} bytes a receipt`);
  let peakHeap = 0;
  const onProgress = () => (peakHeap = Math.max(peakHeap, process.memoryUsage().heapUsed));
  const took = await timed(async () => console.log((await big.trail.report({ onProgress })).chain));
  console.log(`verified in ${(took / 1000).toFixed(1)} s, peak heap ${Math.round(peakHeap / 2 ** 20)} MiB`);
  await Promise.all([small.trail.close(), big.trail.close()]);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
