import { DAY } from "../../core/calendar.js";
import type { CircuitId } from "../../core/policy/circuits.js";
import { durationSeconds, type PolicyDefinition } from "../../core/policy/policy.js";
import { credentialHashRef } from "../../core/protocol/envelope.js";
import { publicSignals, SIGNAL_COUNT, type Statement } from "../../core/protocol/signals.js";
import type { Envelope } from "../envelope/parse.js";
import { deny } from "../reasons.js";

/** Reads signals by position, once there are as many as the circuit has. */
export function signalReader(
  { publicSignals: signals }: Envelope,
  circuitId: CircuitId,
): (at: number) => string {
  const refuse = (): never =>
    deny("INVALID_PROOF", `${circuitId} has ${SIGNAL_COUNT[circuitId]} public signals`);
  if (signals.length !== SIGNAL_COUNT[circuitId]) refuse();
  return (at) => signals[at] ?? refuse();
}

/** A proof lasts as its policy says, or until an earlier midnight UTC at which its credential ends. */
export function checkExpiry(issuedAt: number, signal: string, policy: PolicyDefinition, now: number): number {
  const expiresAt = Number(signal);
  const full = issuedAt + durationSeconds(policy.defaultExpiry);
  if (expiresAt !== full && !(expiresAt < full && expiresAt % DAY === 0)) {
    deny("INVALID_PROOF", "expiresAt is neither the policy's expiry nor an earlier midnight");
  }
  if (expiresAt <= now) deny("EXPIRED_CREDENTIAL", "The credential or its proof has expired");
  return expiresAt;
}

/** Every signal must be the one that the verifier computes itself from what it has checked. */
export function checkSignals(envelope: Envelope, policy: PolicyDefinition, statement: Statement): void {
  if (credentialHashRef(statement.credentialHash) !== envelope.credentialHash) {
    deny("INVALID_PROOF", "credentialHash is not the hash of its signal");
  }
  const wrong = publicSignals(policy, statement).findIndex(
    (signal, at) => signal !== envelope.publicSignals[at],
  );
  if (wrong >= 0)
    deny("INVALID_PROOF", `Public signal ${wrong} is not what this challenge and policy require`);
}
