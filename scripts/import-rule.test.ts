import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { posix } from "node:path";
import ts from "typescript";
import { expect, it } from "vitest";

/** The parts of the project that each part may import, besides itself and `sdk/core`. */
const MAY_IMPORT = {
  "sdk/core": [],
  "sdk/browser": [],
  "sdk/holder": [],
  "sdk/verifier": [],
  "sdk/issuer": [],
  "sdk/audit": [],
  "sdk/testing": ["sdk/holder", "sdk/verifier", "sdk/issuer"],
  "sdk/cli": ["sdk/verifier", "sdk/issuer", "sdk/audit", "circuits"],
  circuits: [],
  extension: ["sdk/holder", "circuits"],
  "demo-site": [],
};

const partOf = (path) => Object.keys(MAY_IMPORT).find((part) => path.startsWith(`${part}/`));

function faultsIn(path, source) {
  const part = partOf(path);
  const breaksRule = (specifier) => {
    if (!specifier.startsWith(".")) {
      const isBrowserSafe = part === "sdk/core" || part === "sdk/browser";
      const isOurs = specifier.startsWith("ewallet-zk");
      return (
        part === "sdk/browser" || (isBrowserSafe && isBuiltin(specifier)) || (isOurs && part !== "demo-site")
      );
    }
    const target = posix.join(posix.dirname(path), specifier);
    // The demo uses the public API alone.
    const allowed = [part, ...MAY_IMPORT[part], ...(part === "demo-site" ? [] : ["sdk/core"])];
    return target !== "package.json" && !allowed.includes(partOf(target));
  };
  const specifiers = ts.preProcessFile(source, true, true).importedFiles.map(({ fileName }) => fileName);
  return specifiers.filter(breaksRule).map((specifier) => `${path} imports ${specifier}`);
}

it("has every import pointing one way", () => {
  const sources = execFileSync("git", ["ls-files", "-co", "--exclude-standard", "*.ts", "*.tsx"], {
    encoding: "utf8",
  })
    .split("\n")
    .filter((path) => partOf(path) && existsSync(path) && !/\.test\.|\/(test-support|tools)\//.test(path));
  expect(new Set(sources.map(partOf))).toEqual(new Set(Object.keys(MAY_IMPORT)));
  expect(sources.flatMap((path) => faultsIn(path, readFileSync(path, "utf8")))).toEqual([]);
});

it.each([
  ["sdk/core/a.ts", 'import type { A } from "../holder/a.js"'],
  ["sdk/core/a.ts", 'import "node:fs"'],
  ["sdk/verifier/a.ts", 'await import("../issuer/a.js")'],
  ["sdk/issuer/a.ts", 'export * from "ewallet-zk/holder"'],
  ["sdk/browser/a.ts", 'import "valibot"'],
  ["demo-site/a.ts", 'import "../sdk/core/field.js"'],
])("would catch %s with %s", (path, source) => {
  expect(faultsIn(path, source)).toHaveLength(1);
});
