import { expect, type Page } from "@playwright/test";
import axe from "axe-core";

/** A 1280-pixel window in both colour schemes, and the same window at 200% zoom. */
const VIEWS = [
  { name: "light", colorScheme: "light", width: 1280 },
  { name: "dark", colorScheme: "dark", width: 1280 },
  { name: "zoomed", colorScheme: "light", width: 640 },
] as const;

/** No axe-core violation and no sideways scrolling. Screenshots are left in build/screenshots/. */
export async function expectAccessible(page: Page, title: string) {
  await page.evaluate(axe.source);
  for (const { name, colorScheme, width } of VIEWS) {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 720 });
    await page.screenshot({ path: `build/screenshots/${title}-${name}.png`, fullPage: true });
    const { violations, passes } = await page.evaluate("axe.run()");
    expect(passes.length).toBeGreaterThan(0);
    expect(violations.map(({ id, nodes }) => `${name}: ${id}: ${nodes[0].html}`)).toEqual([]);
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBeLessThanOrEqual(width);
  }
}
