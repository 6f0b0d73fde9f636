import type { WalletMessage } from "../../sdk/core/protocol/messages.js";
import { now } from "../clock.js";
import { MAX_REQUEST_LENGTH, MAX_TIMEOUT_MS, type Answer } from "../messaging/messages.js";
import { ERROR_MESSAGES } from "../messaging/outcome.js";

export interface PageRequest {
  kind: "proof" | "offer";
  requestId: string;
  json: string;
  timeoutMs: number;
}

export type PageMessage = PageRequest | { kind: "ping" | "cancel"; requestId: string };

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null;

function toRequest(
  kind: PageRequest["kind"],
  data: Record<string, unknown>,
  requestId: string,
): PageRequest | undefined {
  const { timeoutMs = kind === "proof" ? 30_000 : 300_000 } = data;
  if (typeof timeoutMs !== "number" || !(timeoutMs > 0)) return undefined;
  try {
    const json = JSON.stringify(data);
    if (json.length > MAX_REQUEST_LENGTH) return undefined;
    return { kind, requestId, json, timeoutMs: Math.min(timeoutMs, MAX_TIMEOUT_MS) };
  } catch {
    return undefined;
  }
}

/** Undefined for anything that is not ours, is malformed or is too large. The background checks the content. */
export function readPageMessage(data: unknown): PageMessage | undefined {
  if (!isObject(data)) return undefined;
  const { type, requestId } = data;
  if (typeof requestId !== "string" || requestId === "" || requestId.length > 128) return undefined;
  switch (type) {
    case "EWALLET_PING":
      return { kind: "ping", requestId };
    case "EWALLET_CANCEL":
      return { kind: "cancel", requestId };
    case "EWALLET_VERIFY_REQUEST": {
      const isWhole =
        typeof data.policyId === "string" &&
        typeof data.policyVersion === "string" &&
        isObject(data.challenge);
      return isWhole ? toRequest("proof", data, requestId) : undefined;
    }
    case "EWALLET_ADD_CREDENTIAL_REQUEST":
      return isObject(data.offer) || typeof data.offer === "string"
        ? toRequest("offer", data, requestId)
        : undefined;
    default:
      return undefined;
  }
}

/** The message that ends a request, if the page is owed one. */
export function walletMessage(
  { kind, requestId }: PageRequest,
  { outcome, envelope }: Answer,
): WalletMessage | undefined {
  if (outcome === "WITHDRAWN") return undefined;
  const common = { requestId, timestamp: now() };
  if (outcome !== "APPROVED") {
    const type = kind === "proof" ? "EWALLET_VERIFY_ERROR" : "EWALLET_ADD_CREDENTIAL_ERROR";
    return { type, ...common, error: { code: outcome, message: ERROR_MESSAGES[outcome] } } as WalletMessage;
  }
  return envelope
    ? {
        type: "EWALLET_VERIFY_RESPONSE",
        ...common,
        success: true,
        proofEnvelope: envelope,
        signature: envelope.signature,
      }
    : { type: "EWALLET_ADD_CREDENTIAL_RESPONSE", ...common, success: true };
}
