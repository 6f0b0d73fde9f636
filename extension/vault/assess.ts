import type { Condition } from "../../sdk/core/policy/condition.js";
import { matchCredential, type Misfit } from "../../sdk/holder/match.js";
import type { ProofRequest } from "../../sdk/holder/request.js";
import { listCredentials, markRevoked } from "./credentials.js";
import { earlierAges } from "./earlier-ages.js";
import { readHistory } from "./history.js";
import { summarise, type Summary } from "./summary.js";
import type { Vault } from "./vault.js";

/** What the consent window needs to know. None of it is for the site. */
export interface Assessment {
  fitting: Summary[];
  /** Credentials of the right kind that cannot answer. */
  misfits: (Summary & { reason: Exclude<Misfit, "OTHER_SCHEMA"> })[];
  earlierAges: Condition[];
}

export async function assess(vault: Vault, request: ProofRequest, now: number): Promise<Assessment> {
  const [{ credentials }, history] = await Promise.all([listCredentials(vault), readHistory(vault)]);
  const result: Assessment = {
    fitting: [],
    misfits: [],
    earlierAges: earlierAges(history, request.origin, request.question),
  };
  for (const stored of credentials) {
    const match = matchCredential(request, stored.held, now);
    if (match.fits) result.fitting.push(summarise(stored, now));
    else if (match.reason !== "OTHER_SCHEMA")
      result.misfits.push({ ...summarise(stored, now), reason: match.reason });
    if (!match.fits && match.reason === "REVOKED") await markRevoked(vault, stored.id);
  }
  return result;
}
