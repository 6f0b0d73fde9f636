/** A site under load: records until it is killed, and prints each receipt id once it is acknowledged. */
import { writeSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { openAuditTrail } from "../trail.js";
import { ALLOW, DENY, SIGNING_KEY } from "./decisions.js";

const [directory, rounds] = process.argv.slice(2);
const trail = await openAuditTrail({
  directory: directory!,
  signingKey: SIGNING_KEY,
  batchSeconds: 0.01,
  minFreeBytes: 0,
});

for (let round = 0; round < Number(rounds); round++) {
  const [allowed, denied] = await Promise.all([trail.recordEvaluation(ALLOW), trail.recordEvaluation(DENY)]);
  writeSync(1, `${allowed.receiptId}\n${denied.receiptId ?? ""}\n`);
  writeSync(1, `${(await trail.recordExecution({ ticket: allowed.ticket! })).receiptId}\n`);
  await sleep(10);
}
