import { join } from "node:path";
import { buildExtension } from "../../extension/tools/build.js";
import type { BundleOptions } from "../../extension/tools/bundle.js";
import { PROJECT } from "./workload.js";

/** Builds the wallet into a folder of the benchmark's own. The bundler's progress goes to standard error. */
export async function buildWallet(name: string, options: BundleOptions): Promise<string> {
  const { write } = process.stdout;
  process.stdout.write = process.stderr.write.bind(process.stderr);
  try {
    return await buildExtension("chromium", { ...options, outDir: join(PROJECT, "build/bench", name) });
  } finally {
    process.stdout.write = write;
  }
}
