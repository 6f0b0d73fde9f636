import { existsSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import type { BrowserContext, Page } from "@playwright/test";
import { launchWithWallet } from "../../scripts/browser.js";

export const CHROMIUM_BUILD = join(import.meta.dirname, "../../build/extension/chromium");

export interface Wallet {
  context: BrowserContext;
  /** `chrome-extension://…` */
  origin: string;
  /** Opens one of the wallet's pages in a new tab, which becomes the active one. */
  open(page: "popup" | "wallet" | "welcome", hash?: string): Promise<Page>;
  consentWindows(): Page[];
  /** Waits for a consent window that no earlier call has returned. */
  consent(): Promise<Page>;
  /** Each takes the next consent window, clicks, and waits for the window to close. */
  approve(): Promise<void>;
  deny(): Promise<void>;
  sayNoCredential(): Promise<void>;
  acceptOffer(): Promise<void>;
  /** Removes the profile too, unless the caller chose it. */
  close(): Promise<void>;
}

/** Clicks a button that ends the request. The window can close before the click is reported as done. */
export async function decide(consent: Page, name: string) {
  const closed = new Promise((resolve) => consent.once("close", resolve));
  await consent
    .getByRole("button", { name, exact: true })
    .click({ timeout: 30_000 })
    .catch((error) => {
      if (!/closed/.test(error.message)) throw error;
    });
  if (!consent.isClosed()) await closed;
}

/** Headless Chromium with the built wallet, by default in a fresh profile. It needs no test runner. */
export async function launchWallet(
  options: { extension?: string; profile?: string; locale?: string; args?: string[] } = {},
): Promise<Wallet> {
  const { extension = CHROMIUM_BUILD, locale, args } = options;
  if (!existsSync(extension)) throw new Error("Build the wallet first: npx tsx extension/tools/build.ts");
  const profile = options.profile ?? (await mkdtemp(join(tmpdir(), "ewallet-profile-")));
  const context = await launchWithWallet({ extension, profile, headless: true, locale, args });
  const origin = `chrome-extension://${new URL(context.serviceWorkers()[0]!.url()).host}`;
  const seen = new WeakSet<Page>();
  const consentWindows = () => context.pages().filter((page) => page.url().includes("/pages/consent/"));

  async function consent() {
    for (const deadline = Date.now() + 30_000; Date.now() < deadline; await pause(20)) {
      const page = consentWindows().find((candidate) => !seen.has(candidate));
      if (page) return (seen.add(page), page);
    }
    throw new Error("No consent window opened. Is the asking page the active tab?");
  }
  const click = (name: string) => async () => decide(await consent(), name);

  return {
    context,
    origin,
    consent,
    consentWindows,
    approve: click("Approve"),
    deny: click("Deny"),
    sayNoCredential: click("Tell the site I can’t"),
    acceptOffer: click("Add to wallet"),
    async open(name, hash = "") {
      const page = await context.newPage();
      await page.goto(`${origin}/pages/${name}/index.html${hash}`);
      return page;
    },
    async close() {
      await context.close();
      if (!options.profile) await rm(profile, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}
