/** Draws the PNG icons from `icon.svg`. Run it after changing that file: `npx tsx extension/tools/icons.ts`. */
import { readFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { chromium } from "@playwright/test";
import { findChromium } from "../../scripts/browser.js";
import { ICONS } from "./manifest.js";

const inPublic = (path: string): string => fileURLToPath(new URL(`../public/${path}`, import.meta.url));

const browser = await chromium.launch({ executablePath: await findChromium() });
const page = await browser.newPage();
await page.setContent(`<body style="margin:0">${await readFile(inPublic("icons/icon.svg"), "utf8")}`);
for (const [size, path] of Object.entries(ICONS)) {
  await page.setViewportSize({ width: Number(size), height: Number(size) });
  await page.screenshot({ path: inPublic(path), omitBackground: true });
}
await browser.close();
