import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { Hono } from "hono";
import { etag } from "hono/etag";
import type { CredentialOffer } from "../../core/openid4vci/offer.js";
import { answer, readForm } from "../http/messages.js";
import { CLAIM_PATH, describeOffer, findByCode } from "../offers/codes.js";
import { CLOSED_REASONS } from "../offers/redeem.js";
import { isOpen, stateAt } from "../offers/row.js";
import { findSchema } from "../schemas.js";
import { readSettings } from "../settings.js";
import type { Store } from "../store/store.js";
import { claimPage } from "./page.js";
import { STYLE } from "./style.js";

/** What the page learns from its link: nothing about the person. */
export type LinkState =
  | { state: "unknown" | "used" | "expired" | "locked" | "revoked" }
  | {
      state: "ready" | "started";
      title: string;
      closesAt: number;
      needsTxCode: boolean;
      offer: CredentialOffer;
    };

const PAGE_HEADERS = {
  "content-security-policy":
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; " +
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  "cross-origin-opener-policy": "same-origin",
  "referrer-policy": "no-referrer",
  "x-robots-tag": "noindex, nofollow",
  "cache-control": "no-store",
};

/** Both are made by the package's build. */
const SCRIPTS = {
  "ewallet.js": "#scripts/ewallet.js",
  "page.js": "#scripts/sdk/issuer/claim-page/script.js",
};

/** Reads and never writes, so a mail scanner that opens the link, scripts and all, spends nothing. */
function linkState(store: Store, code: string): LinkState {
  const row = findByCode(store, code);
  if (!row) return { state: "unknown" };
  const state = stateAt(row, store.now());
  if (!isOpen(state)) return { state: CLOSED_REASONS[state] };
  return {
    state: state === "offered" ? "ready" : "started",
    title: findSchema(store, row.schemaId).title ?? row.schemaId,
    closesAt: row.closesAt,
    needsTxCode: row.needsTxCode === 1,
    offer: describeOffer(store, readSettings(store).origin, row).offer,
  };
}

export function claimPageRoutes(store: Store): Hono {
  const app = new Hono().basePath(CLAIM_PATH);
  const asset = (type: string) => ({ "content-type": `${type}; charset=utf-8`, "cache-control": "no-cache" });
  app.get("/", (context) => context.html(claimPage(readSettings(store)), 200, PAGE_HEADERS));
  app.post("/", async ({ req }) => answer(linkState(store, (await readForm(req.raw))?.get("code") ?? "")));
  app.get("/page.css", etag(), (context) => context.body(STYLE, 200, asset("text/css")));
  for (const [name, specifier] of Object.entries(SCRIPTS)) {
    app.get(`/${name}`, etag(), async (context) => {
      const script = await readFile(createRequire(import.meta.url).resolve(specifier), "utf8");
      return context.body(script, 200, asset("text/javascript"));
    });
  }
  return app;
}
