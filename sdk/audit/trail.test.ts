import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { itWithVectors, publishedSchema } from "../core/json/test-support/published.js";
import { policyHashOf } from "../core/policy/policy.js";
import { generateSigningKey, privateKeyToPem, publicKeyToPem } from "../core/zlar/keys.js";
import { Connection } from "./journal/database.js";
import { reportLedger } from "./ledger/report.js";
import { ALLOW, DENY, EPOCH, JUNK, POLICY } from "./test-support/decisions.js";
import {
  entriesIn,
  git,
  openSite,
  receiptIdsIn,
  recordsIn,
  REF,
  temporaryFolder,
  trustRoots,
} from "./test-support/site.js";

async function busySite() {
  const site = await openSite();
  const { ticket } = await site.trail.recordEvaluation(ALLOW);
  await site.trail.recordExecution({ ticket: ticket!, action: "checkout" });
  site.clock.time += 3600;
  await Promise.all([
    site.trail.recordEvaluation(DENY),
    site.trail.recordEvaluation(DENY),
    site.trail.recordAttempt(JUNK),
  ]);
  await site.trail.flush();
  return site;
}

describe("recording", () => {
  it("gives an auditor the whole report from a plain fetch", async () => {
    const { directory, trail } = await busySite();
    const copy = temporaryFolder();
    git(copy, ["init", "--quiet"]);
    git(copy, ["fetch", directory, REF]);
    const report = await reportLedger({ directory: copy, ref: "FETCH_HEAD", trustRoots });
    expect(report).toEqual(await trail.report());
    expect(report).toMatchObject({
      chain: { valid: true, entries: 2, receipts: 5, checkpoint: await trail.checkpoint() },
      totals: { allowed: 1, denied: 2, attempts: 1, executions: 1, unreceipted: 0 },
      overTime: [
        { start: "2027-01-15T08:00:00Z", allowed: 1, executions: 1, denied: 0 },
        { start: "2027-01-15T09:00:00Z", allowed: 0, denied: 2, attempts: 1 },
      ],
      byReason: [
        { reason: "INVALID_PROOF", count: 2 },
        { reason: "MALFORMED_ENVELOPE", count: 1 },
        { reason: "VALID", count: 1 },
      ],
      byPolicy: [{ policyId: "age_over_18", allowed: 1, denied: 2, executions: 1 }],
    });
    const { documents, records } = entriesIn(directory)[1].payload.data;
    expect(records[0].receipt.policy_pack_hash).toBe(policyHashOf(POLICY));
    expect(documents[policyHashOf(POLICY)].parameters).toEqual({ minimumAge: 18 });
    expect(documents[records[0].receipt.epoch_hash]).toEqual(EPOCH);
  });

  itWithVectors("writes what the published schemas allow", async () => {
    const { directory } = await busySite();
    const entry = publishedSchema("ledger-kernel/entry.schema.json", "ledger-kernel/attestation.schema.json");
    const [receipt, result] = ["korzent/receipt", "ledger-kernel/policy_result"].map((name) =>
      publishedSchema(`${name}.schema.json`),
    );
    expect(entriesIn(directory).map((value) => entry(value))).toEqual([true, true]);
    expect(recordsIn(directory).map((record) => receipt(record.receipt))).toEqual(Array(5).fill(true));
    expect(result(JSON.parse(git(directory, ["show", "refs/_ledger_policy/audit:policy_result.json"])))).toBe(
      true,
    );
  });

  it("writes trailers that git reads", async () => {
    const { directory } = await busySite();
    const [first, second] = entriesIn(directory);
    const trailer = (key: string, ref = REF) =>
      git(directory, ["log", "-1", `--format=%(trailers:key=${key},valueonly)`, ref]);
    const values = ["LK-Id", "LK-Parent", "LK-Alg", "LK-Policy-OK"].map((key) => trailer(key));
    expect(values).toEqual([second.id, first.id, "blake3-256", "true"]);
    expect(trailer("LK-Id", "refs/_ledger_policy/audit")).toBe(second.id);
  });

  it("appends by itself", async () => {
    const { directory, trail } = await openSite({ batchSeconds: 0.02 });
    const { receiptId } = await trail.recordEvaluation(ALLOW);
    await vi.waitFor(() => expect(receiptIdsIn(directory)).toEqual([receiptId]), { timeout: 30_000 });
  });

  it("splits a backlog into batches, and merges packs as they gather", async () => {
    const { directory, trail } = await openSite();
    const ids = await Promise.all(
      Array.from({ length: 300 }, async () => (await trail.recordEvaluation(ALLOW)).receiptId),
    );
    await trail.flush();
    expect(entriesIn(directory).map((entry) => entry.payload.data.records.length)).toEqual([0, 250, 50]);
    for (let batch = 0; batch < 32; batch++) {
      ids.push((await trail.recordEvaluation(ALLOW)).receiptId);
      await trail.flush();
    }
    expect(receiptIdsIn(directory)).toEqual(ids);
    expect(new Set(ids).size).toBe(332);
    expect(
      readdirSync(join(directory, "objects/pack")).filter((name) => name.endsWith(".pack")).length,
    ).toBeLessThan(10);
  });

  it("has no room for free text or for what the ledger cannot hold", async () => {
    const { directory, trail } = await openSite();
    const { ticket } = await trail.recordEvaluation(ALLOW);
    const calls = [
      () => trail.recordEvaluation({ ...DENY, reason: "born 1990-05-17" }),
      () => trail.recordEvaluation({ ...ALLOW, epoch: { ratio: 0.5 } }),
      () => trail.recordAttempt({ ...JUNK, policyId: "<script>" }),
      () => trail.recordAttempt({ ...JUNK, reason: "VALID" }),
      () => trail.recordExecution({ ticket: ticket!, action: "/orders/DK-1001" }),
    ];
    for (const call of calls) await expect(call()).rejects.toMatchObject({ name: "EWalletError" });
    await trail.flush();
    expect(recordsIn(directory)).toHaveLength(1);
  });
});

describe("executions", () => {
  it("gives one receipt for a session, however many requests and writers", async () => {
    const first = await openSite();
    const second = await openSite({ directory: first.directory });
    const { ticket, receiptId } = await first.trail.recordEvaluation(ALLOW);
    const use = ({ trail }: typeof first) => trail.recordExecution({ ticket: ticket! });
    const results = [...(await Promise.all([first, second, first, second].map(use))), await use(second)];
    expect(results.filter((result) => result.receiptId)).toHaveLength(1);
    await second.trail.flush();
    expect(recordsIn(first.directory).map(({ receipt }) => receipt.parent_receipt_id)).toEqual([
      undefined,
      receiptId,
    ]);
  });

  it("takes another server's ticket only under a trusted key, and no altered or old one", async () => {
    const key = generateSigningKey();
    const other = await openSite({ signingKey: privateKeyToPem(key.privateKey) });
    const ticket = (await other.trail.recordEvaluation(ALLOW)).ticket!;
    const invalid = { code: "INVALID_TICKET" };
    await expect((await openSite()).trail.recordExecution({ ticket })).rejects.toMatchObject(invalid);
    const { trail, clock } = await openSite({ trustedKeys: [publicKeyToPem(key.publicKey)] });
    const altered = Buffer.from(
      Buffer.from(ticket, "base64url").toString().replace("over_18", "over_21"),
    ).toString("base64url");
    for (const bad of ["", "x", altered, undefined]) {
      await expect(trail.recordExecution({ ticket: bad! })).rejects.toMatchObject(invalid);
    }
    await trail.recordExecution({ ticket });
    expect(await trail.report()).toMatchObject({
      chain: { valid: true },
      totals: { allowed: 0, executions: 1 },
    });
    clock.time += 5 * 86_400;
    await expect(trail.recordExecution({ ticket })).rejects.toThrow("expired");
  });
});

describe("junk", () => {
  it("is counted past the hourly limit, which writers share and ALLOW never meets", async () => {
    const { directory, trail, clock } = await openSite({ maxDenialsPerHour: 3 });
    const second = await openSite({ directory, maxDenialsPerHour: 3 });
    const flood = [trail, second.trail].flatMap((writer) =>
      Array.from({ length: 250 }, () => [writer.recordAttempt(JUNK), writer.recordEvaluation(DENY)]).flat(),
    );
    expect((await Promise.all(flood)).filter(({ receiptId }) => receiptId)).toHaveLength(6);
    expect((await trail.recordEvaluation(ALLOW)).ticket).toBeDefined();
    const totals = { allowed: 1, denied: 500, attempts: 500, executions: 0, unreceipted: 994 };
    expect((await trail.report()).totals).toEqual(totals);

    await trail.recordAttempt(JUNK);
    expect((await trail.report()).chain.entries).toBe(2);
    clock.time += 3600;
    expect((await trail.recordAttempt(JUNK)).receiptId).toBeDefined();
    await trail.checkpoint();
    expect((await reportLedger({ directory, trustRoots })).totals).toEqual({
      ...totals,
      attempts: 502,
      unreceipted: 995,
    });
  });

  it("gets no receipts on a disk that is nearly full", async () => {
    const { trail } = await openSite({ minFreeBytes: Number.MAX_SAFE_INTEGER });
    expect(await trail.recordEvaluation(DENY)).toEqual({});
    expect((await trail.recordEvaluation(ALLOW)).receiptId).toBeDefined();
  });
});

describe("failing closed", () => {
  const unavailable = { code: "AUDIT_UNAVAILABLE" };

  it("rejects once the folder is gone or the trail is closed, and says so once", async () => {
    const { directory, trail, errors } = await openSite();
    rmSync(directory, { recursive: true });
    await expect(trail.recordEvaluation(ALLOW)).rejects.toMatchObject(unavailable);
    await expect(trail.recordEvaluation(ALLOW)).rejects.toMatchObject(unavailable);
    expect(errors).toEqual([expect.stringContaining("was removed")]);
    const closed = await openSite();
    await closed.trail.close();
    await expect(closed.trail.recordEvaluation(ALLOW)).rejects.toThrow("closed");
  });

  it("rejects while the journal refuses writes, and recovers", async () => {
    const { directory, trail } = await openSite();
    const db = new Connection(join(directory, "ewallet/audit.sqlite"));
    db.exec("CREATE TRIGGER full BEFORE INSERT ON pending BEGIN SELECT RAISE(FAIL, 'disk is full'); END");
    await expect(trail.recordEvaluation(ALLOW)).rejects.toMatchObject(unavailable);
    db.exec("DROP TRIGGER full");
    db.close();
    await trail.recordEvaluation(ALLOW);
    expect((await trail.report()).chain).toMatchObject({ valid: true, receipts: 1 });
  });

  it("will not build on a ledger that was cut short, and keeps a bounded backlog until it is back", async () => {
    const { directory, trail } = await openSite({ maxBacklog: 2 });
    await trail.recordEvaluation(ALLOW);
    await trail.flush();
    const head = git(directory, ["rev-parse", REF]);
    git(directory, ["update-ref", REF, `${head}~`]);
    await trail.recordEvaluation(ALLOW);
    await trail.recordEvaluation(ALLOW);
    await expect(trail.recordEvaluation(ALLOW)).rejects.toMatchObject(unavailable);
    expect((await trail.report()).chain).toMatchObject({ valid: false, fault: { code: "LEDGER_TRUNCATED" } });
    await expect(openSite({ directory })).rejects.toThrow("restore its ref");
    git(directory, ["update-ref", REF, head]);
    expect((await trail.report()).chain).toMatchObject({ valid: true, receipts: 3 });
  });

  it("refuses bad settings and a newer journal at the start", async () => {
    const { directory, trail } = await openSite();
    await trail.close();
    const db = new Connection(join(directory, "ewallet/audit.sqlite"));
    db.exec("PRAGMA user_version = 2");
    db.close();
    await expect(openSite({ directory })).rejects.toThrow("newer release");
    writeFileSync(join(directory, "file"), "");
    await expect(openSite({ directory: join(directory, "file") })).rejects.toMatchObject(unavailable);
    await expect(openSite({ signingKey: "secret" })).rejects.toThrow("PEM");
    await expect(openSite({ now: Date.now })).rejects.toThrow("Unix seconds");
    await expect(openSite({ maxDenials: 1 } as object)).rejects.toThrow("maxDenials is not a known field");
  });
});
