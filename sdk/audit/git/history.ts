import type { Readable } from "node:stream";
import { EWalletError } from "../../core/errors.js";
import { MAX_JSON_BYTES } from "../../core/json/read.js";
import { ENTRY_FILE } from "../../core/ledger/commit.js";
import { git, startGit } from "./command.js";

export interface StoredCommit {
  commit: string;
  message: string;
  /** Undefined unless the commit has at most one parent and a tree of the entry's file alone. */
  entry: Buffer | undefined;
}

interface GitObject {
  id: string;
  content: Buffer;
}

/** The answers of `git cat-file --batch`, one object in memory at a time; undefined for a missing one. */
async function* objectsOf(stream: Readable): AsyncGenerator<GitObject | undefined> {
  let chunks: Buffer[] = [];
  let [held, needed] = [0, 1];
  for await (const chunk of stream as AsyncIterable<Buffer>) {
    chunks.push(chunk);
    held += chunk.length;
    if (held < needed) continue;
    let rest = Buffer.concat(chunks);
    needed = 1;
    for (let end = rest.indexOf(0x0a); end >= 0; end = rest.indexOf(0x0a)) {
      const [id = "", , size] = rest.toString("latin1", 0, end).split(" ");
      if (Number(size) > MAX_JSON_BYTES) {
        throw new EWalletError("TOO_LARGE", `The object ${id} is larger than ${MAX_JSON_BYTES} bytes`);
      }
      const next = size === undefined ? end + 1 : end + Number(size) + 2;
      if (rest.length < next) {
        needed = next;
        break;
      }
      yield size === undefined ? undefined : { id, content: rest.subarray(end + 1, next - 1) };
      rest = rest.subarray(next);
    }
    [chunks, held] = [[rest], rest.length];
  }
}

function storedCommit([commit, tree, entry]: (GitObject | undefined)[]): StoredCommit {
  if (!commit) throw new EWalletError("GIT_FAILED", "A commit cannot be read");
  const text = commit.content.toString();
  const split = text.indexOf("\n\n");
  const isMerge = (text.slice(0, split).match(/^parent /gm)?.length ?? 0) > 1;
  const isAlone = tree?.content.length === `100644 ${ENTRY_FILE}\0`.length + commit.id.length / 2;
  return {
    commit: commit.id,
    message: text.slice(split + 2),
    entry: isAlone && !isMerge ? entry?.content : undefined,
  };
}

/** Streams the commits that `git rev-list` selects with these options, from `head` back. */
export async function* readCommits(
  gitDir: string,
  head: string,
  options: string[],
): AsyncGenerator<StoredCommit> {
  const format = `--format=%H%n%T%n%H:${ENTRY_FILE}`;
  const list = startGit(gitDir, [
    "rev-list",
    "--first-parent",
    "--no-commit-header",
    format,
    ...options,
    head,
    "--",
  ]);
  const reader = startGit(gitDir, ["cat-file", "--batch"]);
  list.child.stdin.end();
  list.child.stdout.pipe(reader.child.stdin);
  try {
    const objects: (GitObject | undefined)[] = [];
    for await (const object of objectsOf(reader.child.stdout)) {
      if (objects.push(object) === 3) yield storedCommit(objects.splice(0));
    }
    await reader.done;
    await list.done;
  } finally {
    for (const { child } of [list, reader]) {
      child.stdout.destroy();
      // Without a pid the spawn failed, and there is nothing to end.
      if (child.pid !== undefined) child.kill();
    }
  }
}

export async function countCommits(gitDir: string, head: string): Promise<number> {
  return Number(await git(gitDir, ["rev-list", "--first-parent", "--count", head, "--"]));
}
