/** `npx tsx extension/tools/build.ts [chromium] [firefox]` builds unpacked extensions in build/extension. */
import { mkdir, readFile, rename, rm, stat, utimes, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { bundleExtension, filesUnder, PROJECT, type BundleOptions } from "./bundle.js";
import { TARGETS, type Target } from "./manifest.js";

/** A browser that runs the previous build still loads that build's chunks, so they are kept for a while. */
const KEEP_STALE_MS = 3_600_000;

export function extensionFolder(target: Target): string {
  return join(PROJECT, "build/extension", target);
}

async function replaceFile(path: string, content: Buffer): Promise<void> {
  const present = await readFile(path).catch(() => undefined);
  if (present?.equals(content)) return;
  await mkdir(dirname(path), { recursive: true });
  await writeFile(`${path}.${process.pid}`, content);
  await rename(`${path}.${process.pid}`, path);
}

/** Returns the folder. It is updated in place, because Chromium ties an unpacked extension's vault to its path. */
export async function buildExtension(
  target: Target,
  options: BundleOptions & { outDir?: string } = {},
): Promise<string> {
  const { outDir = extensionFolder(target) } = options;
  const bundle = await bundleExtension(target, options);
  // Chunks first, so that no page names one that is not there yet.
  const paths = [...bundle].sort(
    ([a], [b]) => Number(b.startsWith("assets/")) - Number(a.startsWith("assets/")),
  );
  for (const [path, content] of paths) await replaceFile(join(outDir, path), content);

  const time = new Date();
  for (const path of await filesUnder(join(outDir, "assets"))) {
    const file = join(outDir, "assets", path);
    const lastUsed = (await stat(file).catch(() => undefined))?.mtimeMs ?? Infinity;
    if (bundle.has(`assets/${path}`)) await utimes(file, time, time);
    else if (time.getTime() - lastUsed > KEEP_STALE_MS) await rm(file, { force: true });
  }
  return outDir;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const named = TARGETS.filter((target) => process.argv.includes(target));
  for (const target of named.length > 0 ? named : TARGETS) console.log(await buildExtension(target));
}
