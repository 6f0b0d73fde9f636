import { execFileSync } from "node:child_process";
import { accessSync, constants, existsSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
import { chromium, type BrowserContext } from "@playwright/test";

/** Branded Chrome is left out: it ignores `--load-extension`. */
const NAMES = ["chromium", "chromium-browser", "chromium.exe"];

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

export function findOnPath(names: string[]): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(isExecutable);
}

function installWithApt(): string | undefined {
  if (process.getuid?.() !== 0 || !findOnPath(["apt-get"])) return undefined;
  execFileSync("apt-get", ["update", "-qq"], { stdio: "inherit" });
  execFileSync("apt-get", ["install", "-y", "-qq", "chromium"], { stdio: "inherit" });
  return findOnPath(NAMES);
}

function installWithPlaywright(): string {
  const cli = createRequire(import.meta.url).resolve("@playwright/test/cli");
  execFileSync(process.execPath, [cli, "install", "--no-shell", "chromium"], { stdio: "inherit" });
  return chromium.executablePath();
}

/** `EWALLET_CHROMIUM`, then PATH, then Playwright's own; failing those, installs one. */
export async function findChromium(): Promise<string> {
  const setting = process.env.EWALLET_CHROMIUM;
  if (setting && !isExecutable(setting)) throw new Error(`EWALLET_CHROMIUM is not a program: ${setting}`);
  const found = setting || findOnPath(NAMES) || [chromium.executablePath()].find(existsSync);
  if (found) return found;

  console.log("No Chromium found. Installing one…");
  for (const install of [installWithApt, installWithPlaywright]) {
    try {
      const installed = install();
      if (installed) return installed;
    } catch {
      // The installer has printed its reason, and the next one may still work.
    }
  }
  throw new Error("Could not install Chromium. Put it on PATH, or set EWALLET_CHROMIUM to its program.");
}

export interface WalletBrowserOptions {
  /** The folder of the built extension. */
  extension: string;
  profile: string;
  headless: boolean;
  args?: string[];
  locale?: string;
}

/** Chromium with the wallet loaded and its service worker running. */
export async function launchWithWallet(options: WalletBrowserOptions): Promise<BrowserContext> {
  const { extension, profile, headless, locale, args = [] } = options;
  const context = await chromium.launchPersistentContext(profile, {
    executablePath: await findChromium(),
    headless,
    // Chromium will not start its sandbox as root. Someone browsing by hand should have it.
    chromiumSandbox: !headless && process.getuid?.() !== 0,
    viewport: null,
    ...(locale && { locale, env: { ...process.env, LANGUAGE: locale } }),
    args: [
      `--disable-extensions-except=${extension}`,
      `--load-extension=${extension}`,
      "--disable-quic",
      ...args,
    ],
  });
  if (context.serviceWorkers().length === 0) await context.waitForEvent("serviceworker");
  return context;
}
