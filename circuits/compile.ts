import { execFile } from "node:child_process";
import { mkdir, rename, rm } from "node:fs/promises";
import { createRequire } from "node:module";
import { basename, dirname, join, parse, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const require = createRequire(import.meta.url);
const ROOT = fileURLToPath(new URL("..", import.meta.url));

export function circuitSource(circuitId: string): string {
  return join(ROOT, "circuits", `${circuitId}.circom`);
}

/** Compiles with full simplification into `<name>.r1cs` and `<name>.wasm`. */
export async function compileCircuit(
  sourcePath: string,
  outDir: string,
): Promise<{ r1cs: string; wasm: string }> {
  const name = basename(sourcePath, ".circom");
  const out = resolve(outDir, name);
  const libraries = dirname(dirname(require.resolve("circomlib/package.json")));
  await mkdir(outDir, { recursive: true });
  const flags = ["--r1cs", "--wasm", "--O2", "-l", libraries, "-o", resolve(outDir)];
  // The compiler runs under WASI and finds includes only below its working folder.
  await promisify(execFile)(
    process.execPath,
    [require.resolve("circom2/cli.js"), resolve(sourcePath), ...flags],
    {
      cwd: parse(out).root,
    },
  );
  await rename(join(`${out}_js`, `${name}.wasm`), `${out}.wasm`);
  await rm(`${out}_js`, { recursive: true });
  return { r1cs: `${out}.r1cs`, wasm: `${out}.wasm` };
}
