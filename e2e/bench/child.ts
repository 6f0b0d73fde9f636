import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { build } from "esbuild";
import { PROJECT } from "./workload.js";

/** Compiles one of this folder's programs, so that no TypeScript loader adds to its time or memory. */
export async function compileProgram(name: string): Promise<string> {
  const outfile = join(PROJECT, "build/bench", `${name}.js`);
  const entryPoints = [join(import.meta.dirname, "programs", `${name}.ts`)];
  await build({ entryPoints, outfile, bundle: true, packages: "external", platform: "node", format: "esm" });
  return outfile;
}

export interface Child<Reply> {
  reply: Reply;
  /** Closes the channel, which tells the program to end, and waits until it has. */
  stop(): Promise<void>;
}

/** Starts a program, sends it `order`, and waits for its first message. */
export async function startProgram<Reply>(program: string, order: object): Promise<Child<Reply>> {
  const child: ChildProcess = fork(program, { execArgv: ["--expose-gc"], serialization: "advanced" });
  const ended = once(child, "exit");
  child.send(order);
  const failed = ended.then(([code]) => Promise.reject(new Error(`${program} ended with code ${code}`)));
  const [reply] = (await Promise.race([once(child, "message"), failed])) as [Reply];
  return {
    reply,
    async stop() {
      if (child.connected) child.disconnect();
      await ended;
    },
  };
}
