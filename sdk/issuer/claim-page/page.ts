import { html, raw } from "hono/html";
import { CLAIM_PATH } from "../offers/codes.js";
import type { Settings } from "../settings.js";

type Html = ReturnType<typeof html>;

const ICONS = {
  card: '<rect x="3" y="5" width="18" height="14" rx="2.5"/><path d="M3 10h18M7 15h4"/>',
  done: '<path d="m5 12.5 4.5 4.5L19 7.5"/>',
  stop: '<circle cx="12" cy="12" r="9"/><path d="M12 7.5v5.5M12 16.4v.1"/>',
};

function icon(name: keyof typeof ICONS): Html {
  return html`<svg class="icon ${name}" viewBox="0 0 24 24" aria-hidden="true">${raw(ICONS[name])}</svg>`;
}

function ending(id: string, mark: keyof typeof ICONS, heading: string, text: string): Html {
  return html`<section id="${id}" hidden>
    ${icon(mark)}
    <h1 tabindex="-1">${heading}</h1>
    <p>${text}</p>
  </section>`;
}

function offerSection({ name, walletUrl }: Settings): Html {
  const install = walletUrl
    ? html`<a href="${walletUrl}" target="_blank" rel="noreferrer">Install EWallet</a> (opens a new tab).`
    : html`Install the EWallet browser extension. ${name} can tell you where to get it.`;
  return html`<section id="offer" hidden>
    ${icon("card")}
    <h1 tabindex="-1" id="title">Your credential</h1>
    <p>
      ${name} has made this for you. Keep it in your EWallet, and websites can check it without seeing your
      documents.
    </p>
    <p id="started" class="note" hidden>
      Someone has already started to add this. If that was you, finish in the same browser. If not, tell
      ${name}.
    </p>
    <p id="tx-code" class="note" hidden>Have the six-digit code ready that was sent to you separately.</p>
    <div id="no-wallet" class="note" hidden>
      <h2>First, you need EWallet</h2>
      <ol>
        <li>Open this link on a computer of your own.</li>
        <li>${install}</li>
        <li>Reload this page. Your link will still work.</li>
      </ol>
      <button id="reload" type="button">Reload this page</button>
    </div>
    <button id="add" type="button">Add to wallet</button>
    <p id="progress" role="status"></p>
    <p class="small">The link is for you alone and works once. Use it before <time id="closes"></time>.</p>
  </section>`;
}

/** The same for every offer: the script reads the link's fragment and shows one section. */
export function claimPage(settings: Settings): Html {
  const { name, contact } = settings;
  const ask = `Ask ${name} for a new link.`;
  const used = `If you used it, the credential is in your wallet. If you did not, or you have lost it, tell ${name}.`;
  const unknown = "Part of it may be missing. Copy the whole link from the message into the address bar.";
  const done =
    "When a website asks, EWallet shows you what it would learn, and you decide. You can close this page.";
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta name="color-scheme" content="light dark" />
        <title>Your credential from ${name}</title>
        <link rel="icon" href="data:," />
        <link rel="stylesheet" href="${CLAIM_PATH}/page.css" />
        <script defer src="${CLAIM_PATH}/ewallet.js"></script>
        <script type="module" src="${CLAIM_PATH}/page.js"></script>
      </head>
      <body>
        <header>${name}</header>
        <main>
          <section id="loading">
            <h1 tabindex="-1">Checking your link…</h1>
            <noscript><p>This page needs JavaScript. Turn it on, then reload the page.</p></noscript>
          </section>
          ${[
            offerSection(settings),
            ending("done", "done", "It is in your wallet", done),
            ending("used", "stop", "This link has been used", used),
            ending("expired", "stop", "This link has expired", ask),
            ending("locked", "stop", "This link is locked", `The wrong code was entered too often. ${ask}`),
            ending("revoked", "stop", "This link has been withdrawn", `${name} can tell you why.`),
            ending("unknown", "stop", "This link does not work", unknown),
            ending(
              "offline",
              "stop",
              "We could not check your link",
              "Check your connection, then reload this page.",
            ),
          ]}
        </main>
        ${contact && html`<footer>Need help? ${contact}</footer>`}
      </body>
    </html>`;
}
