import { EWalletError } from "../../sdk/core/errors.js";
import type { ProofEnvelope } from "../../sdk/core/protocol/envelope.js";
import { emptyStatusBits } from "../../sdk/core/status/bits.js";
import type { StatusList } from "../../sdk/core/status/list.js";
import { pathOf } from "../../sdk/core/status/tree.js";
import type { HeldCredential } from "../../sdk/holder/held-credential.js";
import { matchCredential } from "../../sdk/holder/match.js";
import { proveEnvelope } from "../../sdk/holder/prove.js";
import type { ProofRequest } from "../../sdk/holder/request.js";
import { prepareCredential, type PreparedCredential } from "../../sdk/holder/witness-input.js";
import { now } from "../clock.js";
import { readCredential } from "../vault/credentials.js";
import { openVault, type Vault, type VaultSecret } from "../vault/vault.js";
import { readCache, writeCache, type CacheSlot } from "./cache.js";
import { loadCircuit } from "./circuit.js";

export interface Choice {
  secret: VaultSecret;
  credentialId: string;
}

interface Ready {
  slot: CacheSlot;
  credential: PreparedCredential;
  cache?: Uint8Array;
}

let ready: Ready | undefined;

/** Looks again at each use: the credential may have been deleted, or have expired, while the person read. */
async function fitting(
  vault: Vault,
  id: string,
  request: ProofRequest,
): Promise<[HeldCredential, StatusList]> {
  const held = await readCredential(vault, id);
  const match = held && matchCredential(request, held, now());
  if (!held || !match?.fits) throw new EWalletError("PROOF_GENERATION_FAILED", "The credential does not fit");
  return [held, match.statusList];
}

async function getReady(vault: Vault, credentialId: string, request: ProofRequest): Promise<Ready> {
  const [held, statusList] = await fitting(vault, credentialId, request);
  const slot = { credentialId, circuitId: request.policy.circuitId, statusRoot: statusList.root };
  if (ready && JSON.stringify(ready.slot) === JSON.stringify(slot)) return ready;
  ready = { slot, credential: prepareCredential(held, statusList), cache: await readCache(vault, slot) };
  return ready;
}

/** All that can be done before Approve. It takes about as long with a credential as without one. */
export async function warmUp({ request, choice }: { request: ProofRequest; choice?: Choice }): Promise<void> {
  await loadCircuit(request.policy.circuitId);
  if (choice) {
    await getReady(await openVault(choice.secret), choice.credentialId, request);
  } else {
    const { bits, branches } = emptyStatusBits();
    pathOf(bits, branches, 0);
  }
}

export async function prove({
  request,
  choice,
}: {
  request: ProofRequest;
  choice: Choice;
}): Promise<ProofEnvelope> {
  const circuit = await loadCircuit(request.policy.circuitId);
  const vault = await openVault(choice.secret);
  const job = await getReady(vault, choice.credentialId, request);
  const { envelope, cache } = await proveEnvelope(circuit, { request, ...job, now: now() });
  if (cache) {
    job.cache = cache;
    // The answer does not wait for the disk, and a lost cache costs only time.
    writeCache(vault, job.slot, cache).catch(() => undefined);
  }
  return envelope;
}
