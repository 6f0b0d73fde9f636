import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { git, openSite, REF, temporaryFolder } from "./test-support/site.js";

const fixture = (name: string) => join(import.meta.dirname, "fixtures", name);

it("verifies and extends a version 1 ledger, with its checkpoint and ticket", async () => {
  const { checkpoint, ticket } = JSON.parse(readFileSync(fixture("version-1.json"), "utf8"));
  const directory = temporaryFolder();
  git(directory, ["init", "--quiet", "--bare"]);
  git(directory, ["fetch", fixture("version-1.bundle"), `${REF}:${REF}`]);
  const { trail } = await openSite({ directory });
  await trail.recordExecution({ ticket });
  expect(await trail.report({ checkpoints: [checkpoint] })).toMatchObject({
    chain: { valid: true, receipts: 5 },
    totals: { allowed: 1, denied: 2, attempts: 2, executions: 2, unreceipted: 2 },
  });
});
