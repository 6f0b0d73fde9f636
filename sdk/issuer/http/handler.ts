import { Hono, type Context } from "hono";
import { cors } from "hono/cors";
import { etag, RETAINED_304_HEADERS } from "hono/etag";
import { ISSUER_DOCUMENT_PATH, statusListPath } from "../../core/issuer/publication.js";
import { AUTHORIZATION_METADATA_PATH, ISSUER_METADATA_PATH } from "../../core/openid4vci/profile.js";
import { claimPageRoutes } from "../claim-page/routes.js";
import { currentPublication } from "../keys/publications.js";
import { listSchemas } from "../schemas.js";
import { readSettings } from "../settings.js";
import type { Store } from "../store/store.js";
import { credentialEndpoint, notificationEndpoint } from "./credential-endpoints.js";
import { answer } from "./messages.js";
import {
  authorizationMetadata,
  CREDENTIAL_PATH,
  issuerMetadata,
  NOTIFICATION_PATH,
  TOKEN_PATH,
} from "./metadata.js";
import { tokenEndpoint } from "./token-endpoint.js";

/** A cache in between delays a revocation by at most this long. */
const CACHE_CONTROL = "public, max-age=60, must-revalidate";

const ENDPOINTS = {
  [TOKEN_PATH]: tokenEndpoint,
  [CREDENTIAL_PATH]: credentialEndpoint,
  [NOTIFICATION_PATH]: notificationEndpoint,
};

export function createHandler(
  store: Store,
  onError: (error: unknown) => void,
): (request: Request) => Promise<Response> {
  const app = new Hono();
  // Wallets call from origins that cannot be listed, and nothing here is authorised by a cookie.
  const anyOrigin = cors({
    allowMethods: ["GET", "POST"],
    allowHeaders: ["authorization", "content-type", "if-none-match"],
    exposeHeaders: ["etag", "www-authenticate"],
    maxAge: 86_400,
  });
  const notAllowed = (allow: string) => () => answer({ error: "invalid_request" }, 405, { allow });

  function publish(path: string, read: (context: Context) => Promise<string | undefined> | string): void {
    app.use(
      path,
      anyOrigin,
      etag({ retainedHeaders: [...RETAINED_304_HEADERS, "access-control-allow-origin"] }),
    );
    app.get(path, async (context) => {
      const json = await read(context);
      if (json === undefined) return context.notFound();
      return context.body(json, 200, { "content-type": "application/json", "cache-control": CACHE_CONTROL });
    });
    app.all(path, notAllowed("GET, HEAD"));
  }

  app.use(async (context, next) => {
    await next();
    context.header("x-content-type-options", "nosniff");
  });
  publish(ISSUER_DOCUMENT_PATH, () => currentPublication(store));
  publish(statusListPath(":keyId"), ({ req }) => currentPublication(store, req.param("keyId") ?? ""));
  publish(ISSUER_METADATA_PATH, () =>
    JSON.stringify(issuerMetadata(readSettings(store), listSchemas(store))),
  );
  publish(AUTHORIZATION_METADATA_PATH, () => JSON.stringify(authorizationMetadata(readSettings(store))));
  for (const [path, endpoint] of Object.entries(ENDPOINTS)) {
    app.use(path, anyOrigin);
    app.post(path, ({ req }) => endpoint(store, req.raw));
    app.all(path, notAllowed("POST"));
  }
  app.route("/", claimPageRoutes(store));

  app.notFound(() => answer({ error: "not_found" }, 404));
  app.onError((error) => {
    onError(error);
    return answer({ error: "temporarily_unavailable" }, 503, { "retry-after": "60" });
  });
  return async (request) => app.fetch(request);
}
