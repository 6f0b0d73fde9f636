import type { Claims } from "../core/credential/claims.js";
import type { Challenge } from "../core/protocol/challenge.js";
import type { ProofEnvelope } from "../core/protocol/envelope.js";
import { limitsOf, type WaitOptions } from "./deadline.js";
import { failure } from "./failure.js";
import { askServer, DEFAULT_ENDPOINT } from "./site-server.js";
import { askWallet, requireWallet } from "./wallet-channel.js";

export interface VerifyOptions extends WaitOptions {
  /** The policy versions to accept, such as `^1.2.0`. Default: the server's choice. */
  version?: string;
  /** Where the verifier's handler is. Default `/ewallet`. */
  endpoint?: string;
  /** A challenge from your own route. The proof is then submitted only if you also give `endpoint`. */
  challenge?: Challenge;
}

export interface VerifyResult {
  proof: ProofEnvelope;
  /** The server's verdict. False if no server was asked. */
  verified: boolean;
  /** The server's reason code, or `NOT_SUBMITTED`. */
  reason: string;
  warnings?: string[];
  /** When the server's session ends, in Unix seconds. */
  expiresAt?: number;
  pseudonym?: string;
  revealed?: Claims;
}

type Verdict = Omit<VerifyResult, "proof" | "verified"> & { valid: boolean };

/**
 * Asks the person to prove a policy and returns the server's verdict. Rejects with an `EWalletError`
 * when there is no proof or no verdict.
 *
 * @example
 * const { verified } = await EWallet.verifyPolicy("age_over_18");
 */
export async function verifyPolicy(policyId: string, options: VerifyOptions = {}): Promise<VerifyResult> {
  const { version, endpoint = DEFAULT_ENDPOINT, challenge: own } = options;
  const limits = limitsOf(options, 30_000);
  if (own && own.policyId !== policyId)
    throw failure("INVALID_OPTIONS", "The challenge is for another policy");
  await requireWallet(options.signal);

  const { policyVersion, nonce, timestamp, domain, policy, issuers, statusLists } =
    own ?? (await askServer<Challenge>(endpoint, "challenge", { policyId, version }, "nonce", limits));
  const { proofEnvelope: proof } = await askWallet(
    {
      type: "EWALLET_VERIFY_REQUEST",
      policyId,
      policyVersion,
      challenge: { policyId, policyVersion, nonce, timestamp, domain },
      ...(policy && { policy }),
      ...(issuers && { issuers }),
      ...(statusLists && { statusLists }),
      ...(options.timeout && { timeoutMs: limits.timeout }),
    },
    "EWALLET_VERIFY_RESPONSE",
    limits,
  );
  if (own && options.endpoint === undefined) return { proof, verified: false, reason: "NOT_SUBMITTED" };

  const submission = { policyId, envelope: proof };
  const { valid, ...details } = await askServer<Verdict>(endpoint, "verify", submission, "valid", limits);
  return { ...details, proof, verified: valid === true };
}
