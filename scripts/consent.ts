import { setTimeout as pause } from "node:timers/promises";
import type { BrowserContext, Page } from "@playwright/test";

const answered = new WeakSet<Page>();

export function consentWindowsOf(context: BrowserContext): Page[] {
  return context.pages().filter((page) => page.url().includes("/pages/consent/"));
}

/** Waits for a consent window that no earlier call has returned. */
export async function nextConsentWindow(context: BrowserContext): Promise<Page> {
  for (const deadline = Date.now() + 30_000; Date.now() < deadline; await pause(20)) {
    const page = consentWindowsOf(context).find((candidate) => !answered.has(candidate));
    if (page) return (answered.add(page), page);
  }
  throw new Error("No consent window opened. Is the asking page the active tab?");
}

/** Clicks a button that ends the request. The window can close before the click is reported as done. */
export async function decide(consent: Page, name: string): Promise<void> {
  const closed = new Promise((resolve) => consent.once("close", resolve));
  await consent
    .getByRole("button", { name, exact: true })
    .click({ timeout: 30_000 })
    .catch((error: Error) => {
      if (!/closed/.test(error.message)) throw error;
    });
  if (!consent.isClosed()) await closed;
}
