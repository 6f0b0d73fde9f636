import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { canonicalJson } from "../../core/json/canonical.js";
import { commitMessageOf } from "../../core/ledger/commit.js";
import { createEntry } from "../../core/ledger/entry.js";
import { generateSigningKey } from "../../core/zlar/keys.js";
import { ALLOW, DENY, JUNK, SIGNING_KEY } from "../test-support/decisions.js";
import { entriesIn, git, openSite, REF, temporaryFolder, trustRoots } from "../test-support/site.js";
import { verifyLedger } from "./verify.js";
import { LedgerWriter } from "./writer.js";

/** Three entries: the empty first one, one with every kind of record, and one more. */
async function history() {
  const { directory, trail } = await openSite();
  await trail.recordExecution({ ticket: (await trail.recordEvaluation(ALLOW)).ticket! });
  await Promise.all([trail.recordEvaluation(DENY), trail.recordAttempt(JUNK)]);
  await trail.flush();
  await trail.recordEvaluation(ALLOW);
  const checkpoint = await trail.checkpoint();
  const commits = git(directory, ["rev-list", "--reverse", REF]).split("\n");

  function commit(
    parent: string,
    entry,
    { text = canonicalJson(entry, "ledger"), message = commitMessageOf(entry), extra = "" } = {},
  ) {
    const blob = git(directory, ["hash-object", "-w", "--stdin"], text);
    const tree = git(
      directory,
      ["mktree"],
      `100644 blob ${blob}\tentry.json\n${extra && `100644 blob ${blob}\t${extra}\n`}`,
    );
    return git(directory, ["commit-tree", "-p", parent, tree], message);
  }
  const verify = (ref: string, checkpoints: string[] = []) =>
    verifyLedger({ directory, ref, trustRoots, checkpoints });
  return { directory, trail, checkpoint, commits, commit, verify, entries: entriesIn(directory) };
}

const signedAgain = (entry, key = SIGNING_KEY) => createEntry({ ...entry, time: 1_800_000_001 }, key);

it("names the first bad entry when someone without the key rewrites history", async () => {
  const { commits, commit, verify, entries } = await history();
  const entry = entries[1];
  const edited = JSON.parse(JSON.stringify(entry).replace("DENY", "ALLOW"));
  const retimed = {
    ...entry,
    attestations: [{ ...entry.attestations[0], timestamp: "2020-01-01T00:00:00Z" }],
  };
  const forgeries = {
    ID_MISMATCH: [edited],
    UNTRUSTED_SIGNER: [signedAgain(edited, generateSigningKey().privateKey)],
    PARENT_MISMATCH: [entries[2]],
    INVALID_ATTESTATION: [retimed],
    NOT_CANONICAL: [entry, { text: JSON.stringify(entry, null, 1) }],
    INVALID_JSON: [entry, { text: "{" }],
    TRAILER_MISMATCH: [entry, { message: commitMessageOf(entry).replace("LK-SHA256: ", "LK-SHA256: 0") }],
    MALFORMED_COMMIT: [entry, { extra: "note" }],
  };
  for (const [code, [forged, options]] of Object.entries(forgeries)) {
    const bad = commit(commits[0], forged, options);
    const state = await verify(commit(bad, entries[2]));
    expect(state).toMatchObject({
      valid: false,
      entries: 1,
      fault: { code, position: 2, commit: bad, id: forged.id },
    });
  }
});

it("checks what is inside an entry that the site's own key attests", async () => {
  const { commits, commit, verify, entries } = await history();
  const other = entries[2].payload.data.records[0];
  const cases = [
    ["INVALID_RECEIPT", ({ records }) => (records[2].receipt.decision = "ALLOW")],
    ["INVALID_RECEIPT", ({ records }) => (records[1].parent = other.receipt)],
    ["RECORD_MISMATCH", ({ records }) => (records[2].inputs.reason = "CLOCK_SKEW")],
    ["RECORD_MISMATCH", ({ records }) => (records[0].intent.policyId = "age_over_21")],
    ["RECORD_MISMATCH", ({ records }) => (records[1].payload.policyId = "age_over_21")],
    ["RECORD_MISMATCH", ({ records, documents }) => (documents[records[0].receipt.epoch_hash] = {})],
    ["RECORD_MISMATCH", (batch) => (batch.documents = {})],
    ["RECORDS_MISSING", (batch) => batch.first++],
    ["MALFORMED_BATCH", (batch) => batch.version++],
  ] as const;
  for (const [code, change] of cases) {
    const entry = structuredClone(entries[1]);
    change(entry.payload.data);
    expect((await verify(commit(commits[0], signedAgain(entry)))).fault, String(change)).toMatchObject({
      code,
      position: 2,
    });
  }
});

it("detects truncation and rewriting by the key's holder only against a checkpoint", async () => {
  const { trail, commits, commit, verify, entries, checkpoint } = await history();
  const rewritten = commit(commits[1], signedAgain(entries[2]));
  expect([(await verify(commits[1])).valid, (await verify(rewritten)).valid]).toEqual([true, true]);
  expect((await verify(commits[1], [checkpoint])).fault).toMatchObject({ code: "TRUNCATED", position: 3 });
  expect((await verify(rewritten, [checkpoint])).fault).toMatchObject({ code: "REWRITTEN", position: 3 });
  await trail.recordEvaluation(ALLOW);
  expect(await verify(REF, [checkpoint, await trail.checkpoint()])).toMatchObject({
    valid: true,
    entries: 4,
  });
  await expect(verify(REF, [checkpoint.replace(":audit:", ":other:")])).rejects.toThrow("tag must be");
});

it("reports progress, and finds no valid ledger in a shallow, absent or damaged copy", async () => {
  const { directory, verify } = await history();
  const progress: number[][] = [];
  await verifyLedger({ directory, trustRoots, onProgress: (...step) => progress.push(step) });
  expect(progress).toEqual([
    [1, 3],
    [2, 3],
    [3, 3],
  ]);
  const copy = temporaryFolder();
  await expect(verifyLedger({ directory: copy, trustRoots })).rejects.toThrow("not a git repository");
  git(copy, ["init", "--quiet"]);
  expect((await verifyLedger({ directory: copy, trustRoots })).fault?.code).toBe("NO_LEDGER");
  git(copy, ["fetch", "--depth=1", `file://${directory}`, `${REF}:${REF}`]);
  expect((await verifyLedger({ directory: copy, trustRoots })).fault?.code).toBe("PARENT_MISMATCH");
  const packs = join(directory, "objects/pack");
  rmSync(
    join(
      packs,
      readdirSync(packs).find((name) => name.endsWith(".pack"))!,
    ),
  );
  expect((await verify(REF)).valid).toBe(false);
});

it("refuses an append from a stale tip, and lets other entries stand between batches", async () => {
  const { directory, trail } = await history();
  const writer = await LedgerWriter.open(directory, "audit", SIGNING_KEY);
  const tip = await writer.tip();
  const append = (data: unknown) => writer.append(tip, { type: "text/json", data }, 1_800_000_000);
  await append(2n ** 64n);
  await expect(append("a fork")).rejects.toMatchObject({ code: "GIT_FAILED" });
  await trail.recordEvaluation(ALLOW);
  expect((await trail.report()).chain).toMatchObject({ valid: true, entries: 5, receipts: 6 });
});
