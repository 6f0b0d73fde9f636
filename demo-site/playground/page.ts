import type { CredentialSchema } from "ewallet-zk/core";
import { html } from "hono/html";
import type { Page } from "../frame/site.js";

export function playgroundPage(schemas: CredentialSchema[]): Page {
  return {
    site: "shop",
    path: "/playground",
    title: "Policy playground",
    script: "playground",
    body: html`<h1>Policy playground</h1>
      <p class="lead">
        Build a policy, try it against your wallet, and copy the code. No new circuit is needed.
      </p>
      <div id="playground" data-schemas="${JSON.stringify(schemas)}"></div>`,
  };
}
