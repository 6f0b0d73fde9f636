import { rmSync } from "node:fs";
import { expect, it, onTestFinished } from "vitest";
import { createTestKit } from "../testing/index.js";
import { entriesIn, openSite, recordsIn } from "./test-support/site.js";

const origin = "https://shop.example";
const policyId = "age_over_18";

const leavesOf = (value: unknown): string[] =>
  typeof value === "object" && value ? Object.values(value).flatMap(leavesOf) : [String(value)];

it("records real visits with nothing of the person in them, and denies when it cannot record", async () => {
  const { directory, trail, clock } = await openSite();
  const kit = await createTestKit({ origin, audit: trail, now: () => clock.time, onError: () => undefined });
  onTestFinished(() => kit.close());
  const credential = await kit.issue("identity", { birthDate: "1990-05-17" });
  const cookiesOf = (response: Response) =>
    response.headers
      .getSetCookie()
      .map((cookie) => cookie.split(";")[0])
      .join("; ");
  const post = (route: string, body: object, cookie = "") => {
    const headers = { "content-type": "application/json", origin, cookie };
    return kit.verifier.handler(
      new Request(`${origin}/ewallet/${route}`, {
        method: "POST",
        headers,
        body: JSON.stringify({ policyId, ...body }),
      }),
    );
  };
  async function visit() {
    const challenge = await post("challenge", {});
    const envelope = await kit.wallet.prove(await challenge.json());
    const answer = await post("verify", { envelope }, cookiesOf(challenge));
    return { envelope, verdict: await answer.json(), cookie: cookiesOf(answer) };
  }

  const { envelope, cookie } = await visit();
  const checkout = kit.verifier.guard(policyId, () => new Response("sold"), { action: "shop:checkout" });
  for (const order of ["DK-1001", "DK-1002"]) {
    expect((await checkout(new Request(`${origin}/${order}`, { headers: { cookie } }))).status).toBe(200);
  }
  await kit.verifier.verify(envelope, { policyId });
  await kit.verifier.verify({ note: "visitor-text" }, { policyId: "visitor-text" });
  expect(await trail.report()).toMatchObject({
    chain: { valid: true },
    totals: { allowed: 1, denied: 1, attempts: 1, executions: 1 },
  });
  expect(recordsIn(directory)[0].receipt.policy_pack_hash).toBe(envelope.policyHash);

  const ledger = JSON.stringify(entriesIn(directory));
  const { nonce, proof, credentialHash, signature, signerKey, publicSignals } = envelope;
  const personal = leavesOf([
    nonce,
    proof,
    credentialHash,
    signature,
    signerKey,
    publicSignals.slice(0, 2),
    credential.signature,
  ]).filter((text) => text.length > 16);
  expect(personal.length).toBeGreaterThan(14);
  expect(
    [...personal, "1990-05-17", "DK-100", "visitor-text"].filter((text) => ledger.includes(text)),
  ).toEqual([]);

  rmSync(directory, { recursive: true });
  expect(await visit()).toMatchObject({ verdict: { reason: "INTERNAL_ERROR" }, cookie: "" });
});
