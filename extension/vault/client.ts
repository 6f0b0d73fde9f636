import { createCaller, type Caller } from "../messaging/calls.js";
import { workerLink } from "../messaging/worker-link.js";
import type { VaultApi } from "./worker.js";

/** A page's way to the vault. */
export const vault: Caller<VaultApi> = createCaller<VaultApi>(
  workerLink({
    start: () => new Worker(new URL("./worker.ts", import.meta.url), { type: "module", name: "vault" }),
    idleMs: 30_000,
  }),
);
