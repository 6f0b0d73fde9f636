import { readBody } from "../../core/issuer/download.js";
import { readJson } from "../../core/json/read.js";

const MAX_REQUEST_BYTES = 16_384;

export function answer(body: object, status = 200, headers: Record<string, string> = {}): Response {
  return Response.json(body, { status, headers: { "cache-control": "no-store", ...headers } });
}

/** An error as RFC 6749 words it. `description` is ASCII without quotation marks, and quotes no input. */
export function refusal(error: string, description: string, extra: object = {}): Response {
  return answer({ error, error_description: description, ...extra }, 400);
}

async function bodyOfType(request: Request, mediaType: string): Promise<Uint8Array | undefined> {
  if (request.headers.get("content-type")?.split(";")[0]?.trim().toLowerCase() !== mediaType)
    return undefined;
  return readBody(request, MAX_REQUEST_BYTES).catch(() => undefined);
}

/** Undefined if the body is not a form, is too large or repeats a parameter. Empty values count as absent. */
export async function readForm(request: Request): Promise<Map<string, string> | undefined> {
  const body = await bodyOfType(request, "application/x-www-form-urlencoded");
  const entries = [...new URLSearchParams(new TextDecoder().decode(body))].filter(
    ([, value]) => value !== "",
  );
  const form = new Map(entries);
  return body && form.size === entries.length ? form : undefined;
}

/** Undefined if the body is not JSON or is too large. */
export async function readJsonBody(request: Request): Promise<unknown> {
  const body = await bodyOfType(request, "application/json");
  try {
    return body && readJson(body, { maxBytes: MAX_REQUEST_BYTES });
  } catch {
    return undefined;
  }
}
