/** The prover's worker. It opens the vault itself, so a witness or a cache never crosses to another thread. */
import { CIRCUIT_IDS, type CircuitId } from "../../sdk/core/policy/circuits.js";
import { credentialState } from "../../sdk/holder/held-credential.js";
import { circuitsFor, warmUpInput } from "../../sdk/holder/warm-up.js";
import { CIRCUITS } from "../circuits.js";
import { now } from "../clock.js";
import { serveCalls } from "../messaging/calls.js";
import { isConsentOpen } from "../session/quiet.js";
import { listCredentials } from "../vault/credentials.js";
import { openVault, type VaultSecret } from "../vault/vault.js";
import { isCacheCurrent, writeCache } from "./cache.js";
import { loadCircuit } from "./circuit.js";
import { prove, warmUp } from "./proving.js";
import { refreshCredentials } from "./refresh.js";

let queue: Promise<unknown> = Promise.resolve();

/** There is one loaded circuit, so its users go one after another. */
function inTurn<Result>(task: () => Promise<Result>): Promise<Result> {
  const result = queue.then(task);
  queue = result.catch(() => undefined);
  return result;
}

/** Makes the caches that are missing or stale. Where it fails, or gives way to a consent, the first proof makes its own. */
async function fillCaches({ secret }: { secret: VaultSecret }): Promise<void> {
  const vault = await openVault(secret);
  const usable = (await listCredentials(vault)).credentials.filter(
    ({ held }) => credentialState(held, now()) === "VALID",
  );
  for (const circuitId of CIRCUIT_IDS) {
    for (const { id, held } of usable.filter(({ held }) => circuitsFor(held).includes(circuitId))) {
      const slot = { credentialId: id, circuitId, statusRoot: held.statusList.root };
      await inTurn(async () => {
        if ((await isCacheCurrent(slot)) || (await isConsentOpen())) return;
        const circuit = await loadCircuit(circuitId);
        const cache = await circuit.precompute(warmUpInput(held, circuitId, CIRCUITS, now()));
        if (cache) await writeCache(vault, slot, cache);
      }).catch(() => undefined);
    }
  }
}

const api = {
  load: (circuitId: CircuitId) => inTurn(async () => void (await loadCircuit(circuitId))),
  warmUp: (job: Parameters<typeof warmUp>[0]) => inTurn(() => warmUp(job)),
  prove: (job: Parameters<typeof prove>[0]) => inTurn(() => prove(job)),
  fillCaches,
  /** Returns the origins of the issuers that could not be reached. */
  async refresh({ secret }: { secret: VaultSecret }): Promise<string[]> {
    const failed = await refreshCredentials(await openVault(secret));
    fillCaches({ secret }).catch(() => undefined);
    return failed;
  },
};

export type ProverApi = typeof api;

serveCalls(api);
