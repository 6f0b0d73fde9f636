import { createHash } from "node:crypto";
import { PRIVATE } from "./replies.js";

const STYLE =
  ":root{color-scheme:light dark;font:1rem/1.5 system-ui,sans-serif}" +
  "body{display:grid;place-items:center;min-height:90vh;margin:0}" +
  "main{width:min(28rem,100% - 2rem)}h1{font-size:1.5rem;line-height:1.2}";

const POLICY =
  `default-src 'none'; script-src 'self'; connect-src 'self'; frame-ancestors 'none'; base-uri 'none'; ` +
  `style-src 'sha256-${createHash("sha256").update(STYLE).digest("base64")}'`;

const escape = (text: string): string =>
  text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

/** What a guard shows a browser without a session. After a valid proof it loads the same address again. */
export function gatePage(basePath: string, policyId: string, version?: string): Response {
  const range = version === undefined ? "" : ` version="${escape(version)}"`;
  const page = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>A quick check before you go on</title>
<style>${STYLE}</style>
<script src="${escape(basePath)}/ewallet-gate.js" defer></script>
<main>
<h1>A quick check before you go on</h1>
<ewallet-gate policy="${escape(policyId)}"${range} endpoint="${escape(basePath)}" reload></ewallet-gate>
<noscript>This check needs JavaScript.</noscript>
</main>
</html>
`;
  const headers = {
    ...PRIVATE,
    "content-type": "text/html; charset=utf-8",
    "content-security-policy": POLICY,
  };
  return new Response(page, { status: 403, headers });
}
