import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { ALLOW, DENY, SIGNING_KEY } from "../../audit/test-support/decisions.js";
import { git, openSite, REF, temporaryFolder, trustRoots } from "../../audit/test-support/site.js";
import { privateKeyToPem, publicKeyToPem } from "../../core/zlar/keys.js";
import { runCli } from "../test-support/run-cli.js";

function workspace(repo: string) {
  const folder = temporaryFolder();
  const file = (name: string, text: string) => (writeFileSync(join(folder, name), text), join(folder, name));
  const key = ["--key", file("key.pem", privateKeyToPem(SIGNING_KEY))];
  const trust = ["--trust-root", file("key.pub.pem", publicKeyToPem(trustRoots[0]!.publicKey))];
  return {
    file,
    key,
    trust,
    ledger: (command: string, ...args: string[]) => runCli(["ledger", command, "--repo", repo, ...args]),
  };
}

it("appends to a working copy without touching its branches, and verifies against a checkpoint", async () => {
  const repo = temporaryFolder();
  git(repo, ["init", "--quiet"]);
  const { file, key, trust, ledger } = workspace(repo);
  await ledger("append", file("a.json", "[1]"), ...key);
  const id = (await ledger("append", file("b.json", '{"n":18446744073709551617}'), ...key)).stdout.trimEnd();
  expect((await ledger("append", file("c.json", "0.5"), ...key)).code).toBe(1);
  expect((await ledger("append", file("d.json", "1"), "--type", "a/b\nLK-Id: 0", ...key)).code).toBe(2);
  expect(git(repo, ["status", "--porcelain"]) + git(repo, ["branch"])).toBe("");
  expect((await ledger("log")).stdout).toMatch(new RegExp(`^${id} .* text/json\n\\w{64} .*\n$`));
  expect((await ledger("log", "--json", "-n", "1")).stdout).toContain('"data":{"n":18446744073709551617}');

  const checkpoint = (await ledger("checkpoint")).stdout.trimEnd();
  expect(
    (await runCli(["zpk1", "check", checkpoint, file("head", git(repo, ["show", `${REF}:entry.json`]))]))
      .code,
  ).toBe(0);
  expect(await ledger("verify", ...trust, "--checkpoint", checkpoint)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining(id),
  });
  git(repo, ["update-ref", REF, `${REF}~`]);
  expect(
    await ledger("verify", ...trust, "--checkpoint", file("saved", `\uFEFF${checkpoint}\r\n`)),
  ).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/^INVALID TRUNCATED\nfirst bad entry: number 2\n/),
  });
  expect((await ledger("verify", ...trust, "--checkpoint", file("empty", "\n"))).code).toBe(2);
});

it("flushes a site's journal, reports on it and gives receipts that verify alone", async () => {
  const { directory, trail } = await openSite();
  await Promise.all([ALLOW, ALLOW, DENY].map((decision) => trail.recordEvaluation(decision)));
  const { file, key, trust, ledger } = workspace(directory);
  expect((await ledger("flush", ...key)).code).toBe(0);
  expect((await ledger("report", ...trust)).stdout).toMatch(
    /^VALID OK\n.*\ntotal +2 +1 +0 +0 +0\n.*\nINVALID_PROOF +1\n/s,
  );
  expect(JSON.parse((await ledger("report", ...trust, "--json")).stdout).totals).toMatchObject({
    allowed: 2,
    denied: 1,
  });
  const receipts = (await ledger("log", "--receipts")).stdout.trimEnd().split("\n");
  expect(receipts).toHaveLength(3);
  expect((await runCli(["korzent", "verify", file("receipt.json", receipts[0]!), ...trust])).stdout).toBe(
    "VALID OK\n",
  );
});

it("leaves a project's folder as it was when its config would be taken for git's", async () => {
  for (const make of [mkdirSync, (path) => writeFileSync(path, "port: 3000\n")]) {
    const repo = temporaryFolder();
    make(join(repo, "config"));
    const { file, key, ledger } = workspace(repo);
    const refusal = { code: 2, stderr: expect.stringContaining("folder of its own") };
    expect(await ledger("append", file("note.json", "{}"), ...key)).toMatchObject(refusal);
    expect(readdirSync(repo)).toEqual(["config"]);
  }
});
