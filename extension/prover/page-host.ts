import type { Connect } from "../messaging/calls.js";
import { workerLink } from "../messaging/worker-link.js";
import { isConsentOpen } from "../session/quiet.js";

export const IDLE_MS = 10_000;

/** The worker runs under the calling page. In Firefox that is any page, the background included. */
export const pageHost: Connect = (events) =>
  workerLink({
    start: () => new Worker(new URL("./worker.ts", import.meta.url), { type: "module", name: "prover" }),
    idleMs: IDLE_MS,
    isWanted: isConsentOpen,
  })(events);
