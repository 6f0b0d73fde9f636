import { keyIdOf } from "../core/credential/eddsa.js";
import { schemaHash } from "../core/credential/schema.js";
import { issuerFingerprint } from "../core/issuer/document.js";
import { meetsCondition } from "../core/policy/evaluate.js";
import { verifyStatusList, type StatusList } from "../core/status/list.js";
import { credentialState, type CredentialState, type HeldCredential } from "./held-credential.js";
import type { ProofRequest } from "./request.js";

/** Why a credential cannot answer a request. This is for the person; the site never learns it. */
export type Misfit =
  | Exclude<CredentialState, "VALID">
  | "OTHER_SCHEMA"
  | "ISSUER_NOT_ACCEPTED"
  | "CONDITION_NOT_MET"
  | "STALE_STATUS_LIST";

export type Match = { fits: true; statusList: StatusList } | { fits: false; reason: Misfit };

/** The site's list for this credential's key, if the issuer signed it and it has not expired. */
export function siteStatusList(
  request: ProofRequest,
  held: HeldCredential,
  now: number,
): StatusList | undefined {
  const keyId = keyIdOf(held.credential.issuerKey);
  // Only the first is tried, so that a site cannot make the wallet's work depend much on what it holds.
  const list = request.statusLists.find((candidate) => candidate.keyId === keyId);
  if (!list || list.expiresAt <= now) return undefined;
  try {
    return verifyStatusList(list, { identityKey: held.issuer.identityKey, keyId });
  } catch {
    return undefined;
  }
}

/** Whether `held` can answer the request, and against which status list. */
export function matchCredential(request: ProofRequest, held: HeldCredential, now: number): Match {
  const misfit = (reason: Misfit): Match => ({ fits: false, reason });
  const { schema, conditions } = request.question;
  if (schemaHash(held.credential.schema) !== schemaHash(schema)) return misfit("OTHER_SCHEMA");
  if (request.issuers && !request.issuers.includes(issuerFingerprint(held.issuer))) {
    return misfit("ISSUER_NOT_ACCEPTED");
  }

  // The site's list wins even over a newer one: a root that only this wallet showed would mark it.
  const statusList = siteStatusList(request, held, now) ?? held.statusList;
  const state = credentialState({ ...held, statusList }, now);
  if (state !== "VALID") return misfit(state);
  if (!conditions.every((condition) => meetsCondition(condition, held.credential.claims, now))) {
    return misfit("CONDITION_NOT_MET");
  }
  return statusList.expiresAt > now ? { fits: true, statusList } : misfit("STALE_STATUS_LIST");
}
