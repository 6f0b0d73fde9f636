import { mkdtemp, readdir, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { crx } from "@crxjs/vite-plugin";
import { build } from "vite";
import { CIRCUIT_IDS } from "../../sdk/core/policy/circuits.js";
import { CONTENT_SCRIPT, manifestFor, type Target } from "./manifest.js";

export const PROJECT = fileURLToPath(new URL("../../", import.meta.url));
const SOURCE = join(PROJECT, "extension");

export interface BundleOptions {
  /** `snarkjs` leaves the tuned prover out, for the benchmark to compare with. */
  prover?: "tuned" | "snarkjs";
  /** More entry modules, by the name of their output: `{ bench: "/path/to/bench.ts" }` gives `bench.js`. */
  entries?: Record<string, string>;
}

/** An extension's files by their paths. */
export type Bundle = Map<string, Buffer>;

export async function filesUnder(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  return entries
    .filter((entry) => entry.isFile())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)).replaceAll(sep, "/"));
}

async function compile(
  target: Target,
  outDir: string,
  { prover = "tuned", entries = {} }: BundleOptions,
): Promise<void> {
  const pages = [
    "pages/consent/index.html",
    "pages/welcome/index.html",
    ...(target === "chromium" ? ["prover/offscreen.html"] : []),
  ];
  await build({
    configFile: false,
    root: SOURCE,
    logLevel: "error",
    define: { __TARGET__: JSON.stringify(target), __PROVER__: JSON.stringify(prover) },
    plugins: [
      crx({
        manifest: manifestFor(target),
        browser: target === "firefox" ? "firefox" : "chrome",
        // The default loader comes late, and its web-accessible chunks would let any page probe the wallet.
        contentScripts: { standaloneFiles: [CONTENT_SCRIPT] },
      }),
    ],
    worker: { format: "es" },
    build: {
      outDir,
      emptyOutDir: true,
      target: ["chrome123", "firefox140"],
      modulePreload: false,
      assetsInlineLimit: 0,
      reportCompressedSize: false,
      license: { fileName: "THIRD-PARTY.md" },
      rolldownOptions: {
        input: {
          ...Object.fromEntries(pages.map((page) => [page.split(/[/.]/)[1], join(SOURCE, page)])),
          ...entries,
        },
        output: { entryFileNames: ({ name }) => (name in entries ? "[name].js" : "assets/[name]-[hash].js") },
      },
    },
  });
}

export async function bundleExtension(target: Target, options: BundleOptions = {}): Promise<Bundle> {
  const outDir = await mkdtemp(join(tmpdir(), "ewallet-bundle-"));
  try {
    await compile(target, outDir, options);
    const bundle: Bundle = new Map();
    for (const path of await filesUnder(outDir)) bundle.set(path, await readFile(join(outDir, path)));
    for (const path of CIRCUIT_IDS.flatMap((id) => [`${id}/circuit.wasm`, `${id}/proving.zkey`])) {
      bundle.set(`circuits/${path}`, await readFile(join(PROJECT, "circuits/artifacts", path)));
    }
    return bundle.set("LICENSE.txt", await readFile(join(PROJECT, "LICENSES/GPL-3.0-only.txt")));
  } finally {
    await rm(outDir, { recursive: true, force: true });
  }
}
