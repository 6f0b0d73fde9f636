/** `npm run package` writes a store zip for each browser to dist/. The same sources give the same bytes. */
import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { zipSync } from "fflate";
import project from "../../package.json" with { type: "json" };
import { hashRef } from "../../sdk/core/field.js";
import { bundleExtension, PROJECT, type Bundle } from "./bundle.js";
import { TARGETS } from "./manifest.js";

export function zipBundle(bundle: Bundle): Uint8Array {
  const sorted = [...bundle].sort(([a], [b]) => (a < b ? -1 : 1));
  // A zip holds local time, so a local date gives the same bytes in every time zone.
  return zipSync(Object.fromEntries(sorted), { level: 6, mtime: new Date(2000, 0, 1, 12) });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  await mkdir(join(PROJECT, "dist"), { recursive: true });
  for (const target of TARGETS) {
    const zip = zipBundle(await bundleExtension(target));
    const path = `dist/ewallet-${target}-${project.version}.zip`;
    await writeFile(join(PROJECT, path), zip);
    console.log(`${hashRef(zip)}  ${path}`);
  }
}
