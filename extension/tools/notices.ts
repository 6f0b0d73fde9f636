import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import type { Plugin } from "vite";

/** Adds the folder of each bundled package to `folders`. Vite's own list leaves out what only workers use. */
export function collectPackages(folders: Set<string>): Plugin {
  return {
    name: "collect-packages",
    renderChunk(_, { moduleIds }) {
      for (const id of moduleIds) {
        const folder = /^[^\0]*\/node_modules\/(?:@[^/]+\/)?[^/]+/.exec(id.replaceAll("\\", "/"))?.[0];
        if (folder) folders.add(folder);
      }
    },
  };
}

async function noticeOf(folder: string): Promise<string> {
  const { name, version, license } = JSON.parse(await readFile(join(folder, "package.json"), "utf8"));
  const file = (await readdir(folder)).sort().find((entry) => /^(?:licen[cs]e|copying)/i.test(entry));
  return `## ${name} ${version} (${license})\n\n${file ? await readFile(join(folder, file), "utf8") : ""}`;
}

export async function thirdPartyNotices(folders: Set<string>): Promise<string> {
  const notices = new Set(await Promise.all([...folders].map(noticeOf)));
  return ["# Packages in this extension", ...[...notices].sort()].join("\n\n");
}
