import { expect, it } from "vitest";
import { askingPage, readProofRequest } from "./admission.js";

const origin = "https://shop.example";
const sender = { origin, frameId: 0, documentLifecycle: "active", tab: { id: 7, active: true } };

it("takes the tab and the origin from the browser's record", () => {
  expect(askingPage(sender)).toEqual({ tabId: 7, origin });
});

it.each([
  { frameId: 3 },
  { documentLifecycle: "prerender" },
  { tab: { id: 7, active: false } },
  { tab: undefined },
  { origin: "http://shop.example" },
  { origin: "null" },
  { origin: undefined },
])("refuses %j, whatever the content script let through", (change) => {
  expect(() => askingPage({ ...sender, ...change })).toThrow(
    expect.objectContaining({ code: "ORIGIN_MISMATCH" }),
  );
});

it("refuses a request that names another policy than its challenge does", () => {
  const named = { policyId: "age_over_18", policyVersion: "^1.0.0" };
  const request = {
    ...named,
    challenge: { ...named, nonce: "ab".repeat(32), timestamp: 0, domain: "shop.example" },
  };
  expect(readProofRequest(request, origin)).toMatchObject({
    request: { policy: { parameters: { minimumAge: 18 } } },
  });
  for (const change of [{ policyId: "age_over_21" }, { policyVersion: "^2.0.0" }]) {
    expect(() => readProofRequest({ ...request, ...change }, origin)).toThrow("different policies");
  }
});
