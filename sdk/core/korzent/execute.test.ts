import { expect, it, vi } from "vitest";
import { executeGoverned } from "./execute.js";
import { allow, attempt, deny, execution, resigned, roots, signer, time } from "./test-support/sample.js";
import { verifyReceipt } from "./verify.js";

const executor = { signer, trustRoots: roots, now: () => time };
const action = { evaluation: allow, intent: { buy: "wine" }, driver: "shop", payload: 1 };

it("runs an allowed action and links its receipt", async () => {
  expect(await executeGoverned({ ...action, run: async () => 2 }, executor)).toEqual({
    executed: true,
    result: 2,
    receipt: execution,
  });
});

it.each([
  [{ evaluation: deny }, "INVALID_REQUEST"],
  [{ evaluation: attempt }, "INVALID_REQUEST"],
  [{ evaluation: execution }, "INVALID_REQUEST"],
  [{ evaluation: { ...deny, decision: "ALLOW" } }, "INVALID_REQUEST"],
  [{ evaluation: resigned(allow, { signing_key_id: "k2" }) }, "SIGNING_KEY_UNKNOWN"],
  [{ intent: { buy: "rum" } }, "INVALID_REQUEST"],
  [{ payload: NaN }, "INVALID_REQUEST"],
])("gives an attempt and runs nothing in case %#", async (changes, code) => {
  const run = vi.fn();
  const { receipt } = await executeGoverned({ ...action, ...changes, run }, executor);
  expect(run).not.toHaveBeenCalled();
  expect(verifyReceipt(receipt, roots, { driver: "shop" })).toMatchObject({
    kind: "ATTEMPT",
    receipt: { deny_code: code },
  });
});

it("gives an attempt for an action that fails, without the error's text", async () => {
  const error = new Error("born 1990-05-17");
  const outcome = await executeGoverned({ ...action, run: () => Promise.reject(error) }, executor);
  expect(outcome).toMatchObject({ executed: false, error, receipt: { deny_code: "INTERNAL_ERROR" } });
  expect(JSON.stringify(outcome.receipt)).not.toContain("born");
});
