import { poseidon2 } from "poseidon-lite/poseidon2";
import { encodeClaims } from "../core/credential/claims.js";
import { credentialDigest } from "../core/credential/credential.js";
import { randomField } from "../core/field.js";
import { revealedClaims } from "../core/policy/condition.js";
import { durationSeconds, policyHashOf } from "../core/policy/policy.js";
import { challengeHashOf, originHashOf } from "../core/protocol/challenge.js";
import { publicInputs, type CircuitInput, type Statement } from "../core/protocol/signals.js";
import { statusPathOf, type StatusList } from "../core/status/list.js";
import type { HeldCredential } from "./held-credential.js";
import type { ProofRequest } from "./request.js";

/**
 * The slow part of a credential's private input, which no request changes while the status root stays.
 * Secret. It survives `structuredClone`, so a wallet can make it while the person reads the consent.
 */
export interface PreparedCredential {
  held: HeldCredential;
  digest: bigint;
  statusRoot: bigint;
  privateInputs: CircuitInput;
}

export function prepareCredential(held: HeldCredential, statusList: StatusList): PreparedCredential {
  const { credential } = held;
  const path = statusPathOf(statusList, credential.statusIndex);
  return {
    held,
    digest: credentialDigest(credential),
    statusRoot: path.root,
    privateInputs: {
      holderSecret: BigInt(held.holderSecret),
      validity: [BigInt(credential.notBefore), BigInt(credential.expiresAt)],
      claims: encodeClaims(credential.schema, credential.claims),
      signature: [...credential.signature.r8, credential.signature.s].map(BigInt),
      statusIndex: BigInt(credential.statusIndex),
      statusLeaf: path.leaf,
      statusSiblings: path.siblings,
    },
  };
}

/** One proof's statement, under a fresh salt, and the circuit's whole input. `now` is the wallet's clock. */
export function witnessInput(
  request: ProofRequest,
  { held, digest, statusRoot, privateInputs }: PreparedCredential,
  signerKey: string,
  now: number,
): { statement: Statement; input: CircuitInput } {
  const { credential } = held;
  const salt = randomField();
  const originHash = originHashOf(request.origin);
  const names = revealedClaims(request.question);
  const statement: Statement = {
    challengeHash: challengeHashOf(request.challenge),
    credentialHash: poseidon2([digest, salt]),
    policyHash: policyHashOf(request.policy),
    originHash,
    issuedAt: now,
    expiresAt: Math.min(now + durationSeconds(request.policy.defaultExpiry), credential.expiresAt),
    issuerKey: credential.issuerKey,
    statusRoot,
    signerKey,
    pseudonym: request.question.pseudonym ? poseidon2([BigInt(held.holderSecret), originHash]) : 0n,
    revealed: Object.fromEntries(Object.entries(credential.claims).filter(([name]) => names.includes(name))),
  };
  return { statement, input: { ...publicInputs(request.policy, statement), ...privateInputs, salt } };
}
