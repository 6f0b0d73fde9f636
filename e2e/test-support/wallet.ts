import { existsSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { BrowserContext, Page } from "@playwright/test";
import { launchWithWallet } from "../../scripts/browser.js";
import { consentWindowsOf, decide, nextConsentWindow } from "../../scripts/consent.js";

export { decide };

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

/** Headless Chromium with the built wallet, by default in a fresh profile. It needs no test runner. */
export async function launchWallet(
  options: { extension?: string; profile?: string; locale?: string; args?: string[] } = {},
): Promise<Wallet> {
  const { extension = CHROMIUM_BUILD, locale, args } = options;
  if (!existsSync(extension)) throw new Error("Build the wallet first: npx tsx extension/tools/build.ts");
  const profile = options.profile ?? (await mkdtemp(join(tmpdir(), "ewallet-profile-")));
  const context = await launchWithWallet({ extension, profile, headless: true, locale, args });
  const origin = `chrome-extension://${new URL(context.serviceWorkers()[0]!.url()).host}`;
  const consent = () => nextConsentWindow(context);
  const click = (name: string) => async () => decide(await consent(), name);

  return {
    context,
    origin,
    consent,
    consentWindows: () => consentWindowsOf(context),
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
