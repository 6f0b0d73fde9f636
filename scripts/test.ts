/** `npm test`: the unit and circuit tests, then the browser tests, with one count for all of them. */
import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { buildExtension } from "../extension/tools/build.js";
import { findChromium } from "./browser.js";

const require = createRequire(import.meta.url);
const REPORTS = "build/reports";
const [unitReport, browserReport] = [join(REPORTS, "unit.json"), join(REPORTS, "browser.json")];

function run(program: string, args: string[], env: Record<string, string> = {}): boolean {
  const options = { stdio: "inherit", env: { ...process.env, ...env } } as const;
  return spawnSync(process.execPath, [program, ...args], options).status === 0;
}

rmSync(REPORTS, { recursive: true, force: true });
mkdirSync(REPORTS, { recursive: true });
const chromium = await findChromium();
await buildExtension("chromium");
await buildExtension("firefox");

const unitPassed = run(join(dirname(require.resolve("vitest/package.json")), "vitest.mjs"), [
  "run",
  "--reporter=default",
  "--reporter=json",
  `--outputFile.json=${unitReport}`,
]);
const browserPassed = run(require.resolve("@playwright/test/cli"), ["test", "--reporter=list,json"], {
  EWALLET_CHROMIUM: chromium,
  PLAYWRIGHT_JSON_OUTPUT_FILE: browserReport,
});

const unit: Record<"numPassedTests" | "numFailedTests" | "numPendingTests", number> = JSON.parse(
  readFileSync(unitReport, "utf8"),
);
const browser: Record<"expected" | "unexpected" | "skipped", number> = JSON.parse(
  readFileSync(browserReport, "utf8"),
).stats;
console.log(
  `${unit.numPassedTests + browser.expected} passed, ${unit.numFailedTests + browser.unexpected} failed, ` +
    `${unit.numPendingTests + browser.skipped} skipped`,
);
process.exitCode = unitPassed && browserPassed ? 0 : 1;
