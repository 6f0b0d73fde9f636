import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import * as v from "valibot";
import { EWalletError } from "../../core/errors.js";
import { readBody } from "../../core/issuer/download.js";
import { readJson } from "../../core/json/read.js";
import { parseAs } from "../../core/parse.js";
import { PolicyId, VersionRange } from "../../core/policy/policy.js";
import { createChallenge } from "../challenges.js";
import type { Context } from "../context.js";
import { decide } from "../decide.js";
import { MAX_ENVELOPE_BYTES, MAX_ENVELOPE_DEPTH, unreadable } from "../envelope/read.js";
import { checkEnvelope } from "../protocols.js";
import { deny, type ReasonCode } from "../reasons.js";
import type { Cookies } from "./cookies.js";
import { json, PRIVATE, withCookies } from "./replies.js";

export interface Route {
  method: "GET" | "POST";
  answer(request: Request): Promise<Response>;
}

const PolicyChoice = v.object({ policyId: PolicyId, version: v.optional(VersionRange) });
const Submission = v.object({ policyId: v.string(), envelope: v.unknown() });

const STATUS: Partial<Record<ReasonCode, number>> = {
  MALFORMED_ENVELOPE: 400,
  MISSING_FIELD: 400,
  INTERNAL_ERROR: 503,
};

async function readJsonBody(request: Request): Promise<unknown> {
  if (Number(request.headers.get("content-length")) > MAX_ENVELOPE_BYTES) {
    throw new EWalletError("TOO_LARGE", `The body is larger than ${MAX_ENVELOPE_BYTES} bytes`);
  }
  const body = await readBody(request, MAX_ENVELOPE_BYTES).catch((cause: unknown) => {
    throw cause instanceof EWalletError
      ? cause
      : new EWalletError("INVALID_REQUEST", "The body cannot be read");
  });
  return readJson(body, { maxDepth: MAX_ENVELOPE_DEPTH + 1 });
}

const readChoice = (value: unknown): v.InferOutput<typeof PolicyChoice> =>
  parseAs(PolicyChoice, value, "INVALID_REQUEST", "Request");

/** One of the package's bundles, so that a page needs no bundler. */
function script(name: string): Route {
  let text: string | undefined;
  const headers = {
    ...PRIVATE,
    "content-type": "text/javascript; charset=utf-8",
    "cache-control": "max-age=600",
  };
  return {
    method: "GET",
    async answer() {
      text ??= await readFile(createRequire(import.meta.url).resolve(`#scripts/${name}`), "utf8");
      return new Response(text, { headers });
    },
  };
}

/** By their paths under the base path. */
export function createRoutes(context: Context, cookies: Cookies): Map<string, Route> {
  async function challenge(request: Request): Promise<Response> {
    const { policyId, version } = readChoice(await readJsonBody(request));
    const { id: session, cookie } = cookies.browserOf(request);
    return withCookies(await createChallenge(context, policyId, { version, session }), [cookie]);
  }

  async function verify(request: Request): Promise<Response> {
    let fault: unknown;
    const body = await readJsonBody(request).catch((error: unknown) => void (fault = error));
    const submission = v.is(Submission, body) ? body : undefined;
    const outcome = await decide(context, submission?.policyId ?? "", async () => {
      if (!submission)
        deny("MALFORMED_ENVELOPE", fault ? unreadable(fault) : "The body is not { policyId, envelope }");
      const { policyId, envelope } = submission;
      return checkEnvelope(context, envelope, { policyId, session: cookies.browserOf(request).id });
    });
    if (!outcome.policy) {
      const isTooLarge = fault instanceof EWalletError && fault.code === "TOO_LARGE";
      return json(isTooLarge ? 413 : (STATUS[outcome.verdict.reason] ?? 403), outcome.verdict);
    }
    const { valid, reason, warnings, revealed, pseudonym } = outcome.verdict;
    const { expiresAt, cookies: started } = cookies.startSession(outcome);
    return withCookies({ valid, reason, warnings, expiresAt, revealed, pseudonym }, started);
  }

  async function session(request: Request): Promise<Response> {
    const { policyId, version } = readChoice(Object.fromEntries(new URL(request.url).searchParams));
    const found = cookies.readSession(request, policyId, version);
    return json(200, { verified: found !== undefined, expiresAt: found?.session.expiresAt });
  }

  async function logout(request: Request): Promise<Response> {
    const { policyId } = readChoice(await readJsonBody(request));
    return withCookies({ verified: false }, cookies.endSession(policyId));
  }

  return new Map<string, Route>([
    ["/challenge", { method: "POST", answer: challenge }],
    ["/verify", { method: "POST", answer: verify }],
    ["/session", { method: "GET", answer: session }],
    ["/logout", { method: "POST", answer: logout }],
    ["/ewallet.js", script("ewallet.js")],
    ["/ewallet-gate.js", script("ewallet-gate.js")],
  ]);
}
