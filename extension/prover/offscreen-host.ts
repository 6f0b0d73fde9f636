import type { Connect } from "../messaging/calls.js";

export const PROVER_PORT = "prover";

/** Chromium's service worker cannot start workers, so one offscreen document keeps the prover for every caller. */
export const offscreenHost: Connect = async ({ reply, lost }) => {
  await navigator.locks.request("offscreen", async () => {
    if ((await chrome.runtime.getContexts({ contextTypes: ["OFFSCREEN_DOCUMENT"] })).length > 0) return;
    await chrome.offscreen.createDocument({
      url: "prover/offscreen.html",
      reasons: ["WORKERS"],
      justification: "Makes zero-knowledge proofs in a Web Worker",
    });
  });
  const port = chrome.runtime.connect({ name: PROVER_PORT });
  port.onMessage.addListener(reply);
  port.onDisconnect.addListener(() => {
    // Reading it marks the error as handled.
    void chrome.runtime.lastError;
    lost();
  });
  return (call) => port.postMessage(call);
};
