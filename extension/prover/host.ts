/** The prover behind one interface, with a host for each browser. */
import { createCaller, type Caller } from "../messaging/calls.js";
import { offscreenHost } from "./offscreen-host.js";
import { pageHost } from "./page-host.js";
import type { ProverApi } from "./worker.js";

export const prover: Caller<ProverApi> = createCaller<ProverApi>(
  __TARGET__ === "firefox" ? pageHost : offscreenHost,
);
