import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";

export const ROOT = join(import.meta.dirname, "../../..");

/** As in a user's terminal, but for npm's cache being preferred and npx never downloading. */
export const ENVIRONMENT = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) =>
        !/^(npm_(package|lifecycle|config_local_prefix)|INIT_CWD|NODE_OPTIONS|NODE_PATH|GIT_(DIR|INDEX_FILE|WORK_TREE))/.test(
          name,
        ),
    ),
  ),
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  npm_config_fund: "false",
  npm_config_yes: "false",
};

/** Resolves only when the program has exited by itself, with 0. */
export async function run(cwd: string, program: string, ...args: string[]) {
  const { stdout } = await promisify(execFile)(program, args, { cwd, env: ENVIRONMENT }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
  return stdout;
}

/** An empty project outside the checkout, with room beside it. */
export function newProject() {
  const parent = mkdtempSync(join(tmpdir(), "ewallet-project-"));
  const folder = join(parent, "my shop");
  mkdirSync(folder);
  return { parent, folder, remove: () => rmSync(parent, { recursive: true, force: true }) };
}

/** Packs the build that is there: building again would rewrite files that other tests are using. */
export async function packTarball(into: string) {
  const listing = await run(ROOT, "npm", "pack", "--ignore-scripts", "--json", "--pack-destination", into);
  const [{ filename, files }] = JSON.parse(listing);
  return {
    tarball: join(into, filename),
    files: files.map(({ path }: { path: string }) => path) as string[],
  };
}

/** Commits the working tree, with nothing built, to a new repository, and gives its URL. */
export async function commitSources(into: string) {
  const repository = join(into, "ewallet");
  const names = await run(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  for (const name of names.split("\0")) {
    if (name && existsSync(join(ROOT, name))) cpSync(join(ROOT, name), join(repository, name));
  }
  const settings = [
    "user.name=test",
    "user.email=test@example.invalid",
    "commit.gpgSign=false",
    "core.compression=0",
  ];
  for (const step of [["init"], ["add", "."], ["commit", "--no-verify", "-qm", "Sources"]]) {
    await run(repository, "git", ...settings.flatMap((setting) => ["-c", setting]), ...step);
  }
  return `git+file://${repository}`;
}
