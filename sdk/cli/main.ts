#!/usr/bin/env node
import { EXIT_MISUSE, systemCause } from "./io/failure.js";
import { run } from "./program.js";

// A reader such as `head` may leave early. The command still finishes its work and gives its verdict.
process.stderr.on("error", () => undefined);
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") return;
  process.stderr.write(`ewallet: Cannot write standard output: ${systemCause(error)}\n`);
  process.exit(EXIT_MISUSE);
});

// npm moves to the package's folder to run a script; the paths are relative to where it was typed.
const { INIT_CWD, npm_package_name: packageName, npm_lifecycle_event: script } = process.env;
if (INIT_CWD && packageName === "ewallet-zk" && (script === "verify" || script === "ewallet")) {
  process.chdir(INIT_CWD);
}

await run(process.argv.slice(2));
