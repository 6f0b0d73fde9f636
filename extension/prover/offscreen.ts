/** Passes calls from the wallet's pages to the worker, and closes when the worker has ended. */
import { createCaller, replyTo, type Call } from "../messaging/calls.js";
import { PROVER_PORT } from "./offscreen-host.js";
import { pageHost } from "./page-host.js";

const worker = createCaller<Record<string, (argument: unknown) => Promise<unknown>>>(({ reply }) =>
  // Closing drops every port, which fails whatever their owners were waiting for.
  pageHost({ reply, lost: () => window.close() }),
);

chrome.runtime.onConnect.addListener((port) => {
  // Content scripts can open ports too.
  if (port.name !== PROVER_PORT || !port.sender?.url?.startsWith(chrome.runtime.getURL("")))
    return port.disconnect();
  let isOpen = true;
  port.onDisconnect.addListener(() => (isOpen = false));
  port.onMessage.addListener(async ({ id, method, argument }: Call) => {
    const reply = await replyTo(id, worker(method, argument));
    if (isOpen) port.postMessage(reply);
  });
});
