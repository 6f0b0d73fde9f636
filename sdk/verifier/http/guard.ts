import * as v from "valibot";
import { EWalletError } from "../../core/errors.js";
import { parseAs, textMatching } from "../../core/parse.js";
import { VersionRange } from "../../core/policy/policy.js";
import type { Context } from "../context.js";
import type { Session } from "../verdict.js";
import { headerOf, type Cookies, type RequestLike } from "./cookies.js";
import { gatePage } from "./gate-page.js";
import { assertFetchRequest } from "./handler.js";
import { PRIVATE, problem, unavailable } from "./replies.js";

export interface GuardOptions {
  /** Admit sessions of these policy versions. Default: those with the same rule as the newest usable one. */
  version?: string;
  /** Names the gated action in the Execution receipt: a constant such as `checkout`. */
  action?: string;
}

const Options = v.strictObject({
  version: v.optional(VersionRange),
  action: v.optional(textMatching(/^[\w.:-]{1,64}$/, "up to 64 letters, digits and _.:-")),
});

export type Admission =
  { session: Session; refusal?: undefined } | { session?: undefined; refusal: Response };
export type Admit = (request: RequestLike & { method?: string }) => Promise<Admission>;

/** What every framework's guard shares. It throws at set-up for a mistake, and never for a request. */
export function createAdmit(
  context: Context,
  cookies: Cookies,
  policyId: string,
  options: GuardOptions = {},
): Admit {
  const { version, action } = parseAs(Options, options, "INVALID_CONFIG", "Guard options");
  if (context.catalog.versionsOf(policyId).length === 0) {
    throw new EWalletError("INVALID_CONFIG", `Cannot guard with ${policyId}: this site has no such policy`);
  }

  return async (request) => {
    try {
      const sealed = cookies.readSession(request, policyId, version);
      if (sealed && !context.audit) return { session: sealed.session };
      if (sealed?.auditTicket) {
        await context.audit?.recordExecution({ ticket: sealed.auditTicket, action });
        return { session: sealed.session };
      }
    } catch (error) {
      if (!(error instanceof EWalletError && error.code === "INVALID_TICKET")) {
        context.report(error);
        return { refusal: unavailable() };
      }
    }
    const isPageLoad = request.method === "GET" && headerOf(request, "accept").includes("text/html");
    if (isPageLoad) return { refusal: gatePage(context.basePath, policyId, version) };
    return { refusal: problem(403, "PROOF_REQUIRED", `This needs a proof of ${policyId}`) };
  };
}

/** A shared cache must not hand gated content to the next visitor. */
export const GATED_CACHE_CONTROL = PRIVATE["cache-control"];

export type GatedRoute = (request: Request, session: Session) => Response | Promise<Response>;

export function fetchGuard(admit: Admit, route: GatedRoute): (request: Request) => Promise<Response> {
  return async (request) => {
    assertFetchRequest(request, "nodeGuard");
    const { session, refusal } = await admit(request);
    if (refusal) return refusal;
    const answer = await route(request, session);
    if (/private|no-store/.test(headerOf(answer, "cache-control"))) return answer;
    // The headers of a redirect or of a fetched response cannot be changed in place.
    const copy = new Response(answer.body, answer);
    copy.headers.set("cache-control", GATED_CACHE_CONTROL);
    return copy;
  };
}

/** The part of Hono's context that the guard uses. */
export interface HonoContext {
  req: { raw: Request };
  set(key: "ewallet", session: Session): void;
  header(name: string, value: string): void;
}
export type HonoMiddleware = (
  context: HonoContext,
  next: () => Promise<void>,
) => Promise<Response | undefined>;

export function honoGuard(admit: Admit): HonoMiddleware {
  return async (context, next) => {
    const { session, refusal } = await admit(context.req.raw);
    if (refusal) return refusal;
    context.set("ewallet", session);
    await next();
    context.header("cache-control", GATED_CACHE_CONTROL);
    return undefined;
  };
}
