import type { Command } from "commander";

export function registerInspect(program: Command): void {
  program
    .command("inspect")
    .description("explain a proof envelope in words, and check its signature and proof")
    .argument("<envelope>", "a JSON file, or - for standard input")
    .option("--dir <folder>", "a site's folder, for its policies and keys (default: ewallet, if it exists)")
    .action(async (file: string, { dir }: { dir?: string }) =>
      (await import("./explain.js")).explain(file, dir),
    );
}
