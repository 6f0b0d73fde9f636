/** Runs in the browser, served as it is compiled, so it may import nothing but types. */
import type { LinkState } from "./routes.js";

declare const EWallet: { isAvailable(): Promise<boolean>; addCredential(offer: object): Promise<void> };

const TWO_DAYS_MS = 172_800_000;
const RETRY = "Nothing is lost: press the button to try again.";
const FAILURES: Record<string, string> = {
  USER_REJECTED: "It was not added. Press the button when you are ready.",
  TIMEOUT: `The wallet stopped waiting. ${RETRY}`,
  NO_WALLET: "EWallet did not answer. Reload this page and try again.",
  ORIGIN_MISMATCH:
    "Keep this tab in front and try again. If that fails, open the link from the message afresh.",
};

const element = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;

function show(id: string): void {
  for (const section of document.querySelectorAll("section")) section.hidden = section.id !== id;
  element(id).querySelector("h1")?.focus();
}

/** The link's state, or undefined without a connection. Punctuation that a mail program added is left out. */
async function lookUp(): Promise<LinkState | undefined> {
  const body = new URLSearchParams({ code: /\w+/.exec(location.hash)?.[0].toLowerCase() ?? "" });
  const response = await fetch(location.pathname, { method: "POST", body }).catch(() => undefined);
  return response?.ok ? response.json() : undefined;
}

async function add(offer: object): Promise<void> {
  const button = element("add");
  if (button.getAttribute("aria-disabled") === "true") return;
  button.setAttribute("aria-disabled", "true");
  element("progress").textContent = "Confirm in the EWallet window.";
  try {
    await EWallet.addCredential(offer);
    show("done");
  } catch (error) {
    const link = await lookUp();
    if (link && !("offer" in link)) show(link.state);
    element("started").hidden = link?.state !== "started";
    element("progress").textContent = FAILURES[Object(error).code] ?? `It could not be added. ${RETRY}`;
  } finally {
    button.removeAttribute("aria-disabled");
  }
}

async function start(): Promise<void> {
  const [link, hasWallet] = await Promise.all([lookUp(), EWallet.isAvailable()]);
  if (!link || !("offer" in link)) return show(link?.state ?? "offline");
  const closes = new Date(link.closesAt * 1000);
  const timeStyle = closes.getTime() - Date.now() < TWO_DAYS_MS ? "short" : undefined;
  element("title").textContent = link.title;
  element("closes").textContent = closes.toLocaleString("en-GB", { dateStyle: "long", timeStyle });
  element("started").hidden = link.state !== "started";
  element("tx-code").hidden = !link.needsTxCode || !hasWallet;
  element("no-wallet").hidden = hasWallet;
  element("add").hidden = !hasWallet;
  element("add").addEventListener("click", () => void add(link.offer));
  show("offer");
}

// Opening a second link in this tab changes only the fragment.
addEventListener("hashchange", () => location.reload());
element("reload").addEventListener("click", () => location.reload());
start().catch(() => show("offline"));
