import type { EWalletError } from "../core/errors.js";
import { GATE_STYLE } from "./gate-style.js";
import { GATE_TEXT, REFUSAL_TEXT, type GateState } from "./gate-text.js";
import { DEFAULT_ENDPOINT } from "./site-server.js";
import { verifyPolicy } from "./verify-policy.js";
import { isAvailable } from "./wallet-channel.js";

/** Longer than the SDK's default: the person may be reading a consent for the first time. */
const DEFAULT_TIMEOUT = 120_000;

/** Lets a server import this module. */
const Base = globalThis.HTMLElement ?? Object;

function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/** `<ewallet-gate policy="age_over_18">`. It asks for the proof; only the server can keep content back. */
export class EWalletGate extends Base {
  static observedAttributes = ["policy", "version", "endpoint"];

  readonly #status = make("div", { part: "status", role: "status", tabindex: "-1" });
  readonly #button = make("button", { part: "button", type: "button" });
  #state: GateState = "ready";
  /** Whatever is under way. Starting something else cancels it. */
  #work?: AbortController;

  constructor() {
    super();
    const root = this.attachShadow({ mode: "open" });
    // Unlike a style element, an adopted sheet needs no exception in the page's content security policy.
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(GATE_STYLE);
    root.adoptedStyleSheets = [sheet];
    root.append(make("div", { part: "card" }, this.#status, this.#button));
    this.#button.addEventListener("click", ({ detail: clicks }) => {
      if (this.#state === "no-wallet") location.reload();
      else if (this.#state !== "waiting") void this.#verify();
      // The second half of a double click must not cancel what the first half began.
      else if (clicks < 2) this.#restart("ready");
    });
  }

  connectedCallback(): void {
    void this.#look();
  }

  disconnectedCallback(): void {
    this.#work?.abort();
    this.#work = undefined;
  }

  attributeChangedCallback(_name: string, before: string | null, after: string | null): void {
    if (this.#work && before !== after) void this.#look();
  }

  #target(): { policyId: string; version?: string; endpoint: string } {
    return {
      policyId: this.getAttribute("policy") ?? "",
      version: this.getAttribute("version") ?? undefined,
      endpoint: (this.getAttribute("endpoint") ?? DEFAULT_ENDPOINT).replace(/\/$/, ""),
    };
  }

  #show(state: GateState, message?: string): void {
    const [icon, usual, label] = GATE_TEXT[state];
    const hadFocus = this.shadowRoot?.activeElement === this.#button;
    this.#state = state;
    this.setAttribute("state", state);
    this.#status.replaceChildren(
      make("span", { part: "icon", "aria-hidden": "true" }, icon),
      make("div", { part: "message" }, make("slot", { name: state }, message ?? usual)),
    );
    this.#button.replaceChildren(make("slot", { name: `${state}-button` }, label));
    this.#button.hidden = state === "verified";
    if (hadFocus && this.#button.hidden) this.#status.focus();
  }

  #restart(state: GateState): AbortSignal {
    this.#work?.abort();
    this.#work = new AbortController();
    this.#show(state);
    return this.#work.signal;
  }

  #announce(type: string, detail: object): void {
    this.dispatchEvent(new CustomEvent(type, { detail, bubbles: true, composed: true }));
  }

  async #look(): Promise<void> {
    const signal = this.#restart("ready");
    const { policyId, version, endpoint } = this.#target();
    // With `reload` the server has just refused this page, and believing a session here would loop.
    if (policyId && !this.hasAttribute("reload")) {
      const query = new URLSearchParams({ policyId, ...(version && { version }) });
      const session: { verified?: boolean } | null = await fetch(`${endpoint}/session?${query}`, { signal })
        .then((response) => response.json())
        .catch(() => null);
      if (session?.verified === true && !signal.aborted) {
        this.#show("verified");
        return this.#announce("ewallet-verified", session);
      }
    }
    if (!(await isAvailable()) && !signal.aborted) this.#show("no-wallet");
  }

  async #verify(): Promise<void> {
    const signal = this.#restart("waiting");
    const { policyId, ...target } = this.#target();
    const timeout = Number(this.getAttribute("timeout") ?? DEFAULT_TIMEOUT);
    const result = await verifyPolicy(policyId, { ...target, timeout, signal }).catch(
      ({ code, message }: EWalletError) => ({ verified: false, reason: code, message }),
    );
    if (signal.aborted) return;
    if (result.verified) {
      this.#show("verified");
      this.#announce("ewallet-verified", result);
      if (this.hasAttribute("reload")) location.reload();
    } else {
      if ("message" in result) console.warn(`ewallet-gate: ${result.reason}: ${result.message}`);
      if (result.reason === "NO_WALLET") this.#show("no-wallet");
      else this.#show("refused", REFUSAL_TEXT[result.reason] ?? `${GATE_TEXT.refused[1]} (${result.reason})`);
      this.#announce("ewallet-refused", result);
    }
  }
}
