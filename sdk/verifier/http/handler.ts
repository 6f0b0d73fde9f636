import { EWalletError } from "../../core/errors.js";
import type { Context } from "../context.js";
import { headerOf, type Cookies } from "./cookies.js";
import { problem, unavailable } from "./replies.js";
import { createRoutes } from "./routes.js";

export type Handler = (request: Request) => Promise<Response>;

/** The errors that a request can cause, whose messages are for the page. */
const STATUS = new Map([
  ["INVALID_REQUEST", 400],
  ["INVALID_JSON", 400],
  ["INVALID_TEXT", 400],
  ["TOO_DEEP", 400],
  ["INCOMPATIBLE_VERSION", 400],
  ["POLICY_BLOCKED", 403],
  ["UNKNOWN_POLICY", 404],
  ["TOO_LARGE", 413],
]);
const SDK_CODES = ["INCOMPATIBLE_VERSION", "POLICY_BLOCKED", "UNKNOWN_POLICY"];

/** Another site's page can post JSON only after a preflight, which is never granted. The headers are a second lock. */
function refuseCrossSite(request: Request, origin: string): Response | undefined {
  const isOwn = (header: string, own: string): boolean => ["", own].includes(headerOf(request, header));
  if (!isOwn("origin", origin) || !isOwn("sec-fetch-site", "same-origin")) {
    return problem(403, "ORIGIN_MISMATCH", `This verifier answers only pages of ${origin}`);
  }
  if (/^application\/json\s*(?:;|$)/i.test(headerOf(request, "content-type"))) return undefined;
  return problem(415, "INVALID_REQUEST", "The body must be application/json");
}

/** Express would wait for ever for the `Response` that a Fetch handler returns, so this throws instead. */
export function assertFetchRequest(request: Request, alternative: string): void {
  if (typeof request.headers?.get === "function") return;
  throw new EWalletError(
    "INVALID_CONFIG",
    `This takes a Fetch Request. With Express or node:http, use ${alternative}`,
  );
}

export function createHandler(context: Context, cookies: Cookies): Handler {
  const { basePath, origin } = context;
  const routes = createRoutes(context, cookies);

  return async (request) => {
    assertFetchRequest(request, "nodeHandler");
    try {
      const { pathname } = new URL(request.url);
      const route = pathname.startsWith(basePath) && routes.get(pathname.slice(basePath.length));
      if (!route) return problem(404, "NOT_FOUND", `The verifier has no such route under ${basePath}`);
      if ((request.method === "HEAD" ? "GET" : request.method) !== route.method) {
        return problem(405, "INVALID_REQUEST", `Use ${route.method}`, { allow: route.method });
      }
      return (route.method === "POST" && refuseCrossSite(request, origin)) || (await route.answer(request));
    } catch (error) {
      const { code = "", message = "" } = error instanceof EWalletError ? (error as EWalletError) : {};
      const status = STATUS.get(code);
      if (status) return problem(status, SDK_CODES.includes(code) ? code : "INVALID_REQUEST", message);
      context.report(error);
      return unavailable();
    }
  };
}
