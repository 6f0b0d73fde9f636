import { randomBytes } from "node:crypto";
import { expect, onTestFinished, test } from "vitest";
import { openAuditTrail } from "../audit/index.js";
import { resign } from "./test-support/prover.js";
import { AGE, NOON, startSite, tempFolder } from "./test-support/site.js";
import { visitorOf } from "./test-support/visitor.js";

const secret = "s".repeat(32);

async function startAudited() {
  const options = { directory: tempFolder(), signingKey: randomBytes(32), now: () => NOON, minFreeBytes: 0 };
  const audit = await openAuditTrail({ ...options, onError: () => undefined });
  onTestFinished(() => audit.close());
  const site = await startSite({ audit, secret });
  return {
    ...site,
    audit,
    wine: site.verifier.guard("age_over_18", () => new Response("wine"), { action: "checkout" }),
  };
}

test("each decision leaves a receipt of its kind in a ledger that verifies", async () => {
  const { verifier, audit, wine, ...site } = await startAudited();
  const visitor = visitorOf(verifier.handler);
  expect(Object.keys(await (await visitor.signIn()).json())).not.toContain("auditTicket");
  for (let visit = 0; visit < 3; visit++) expect((await wine(visitor.asRequest())).status).toBe(200);

  const good = await site.envelope();
  await site.reason(resign(good, { origin: "https://other.example" }));
  await site.reason(good, { policyId: "unheard_of" });
  await visitor.post("verify", "junk");
  expect(await verifier.verify(good, AGE)).toMatchObject({
    receiptId: expect.any(String),
    auditTicket: expect.any(String),
  });

  const { chain, totals, byPolicy } = await audit.report();
  expect(chain.valid).toBe(true);
  expect(totals).toMatchObject({ allowed: 2, denied: 1, attempts: 2, executions: 1 });
  expect(JSON.stringify(byPolicy)).not.toContain("unheard_of");
});

test("when receipts cannot be written, a good proof is denied and a session is not admitted", async () => {
  const { verifier, audit, wine, decisions } = await startAudited();
  const [inside, outside] = [visitorOf(verifier.handler), visitorOf(verifier.handler)];
  await inside.signIn();
  await audit.close();

  const answer = await outside.signIn();
  expect([answer.status, await answer.json()]).toEqual([503, { valid: false, reason: "INTERNAL_ERROR" }]);
  expect(answer.headers.has("set-cookie")).toBe(false);
  expect(decisions.map(({ reason }) => reason)).toEqual(["VALID", "INTERNAL_ERROR"]);
  expect((await wine(inside.asRequest())).status).toBe(503);
});

test("a session that the trail has no receipt of must prove again", async () => {
  const { wine } = await startAudited();
  for (const elsewhere of [await startSite({ secret }), await startAudited()]) {
    const visitor = visitorOf(elsewhere.verifier.handler);
    expect((await visitor.signIn()).status).toBe(200);
    expect((await wine(visitor.asRequest())).status).toBe(403);
  }
});
