import { vi } from "vitest";
import { run } from "../program.js";

/** Runs a command line in this process. Calls must not overlap. */
export async function runCli(args: string[]) {
  const output = { stdout: "", stderr: "" };
  const spies = (["stdout", "stderr"] as const).map((name) =>
    vi.spyOn(process[name], "write").mockImplementation((chunk) => {
      output[name] += Buffer.from(chunk).toString();
      return true;
    }),
  );
  try {
    await run(args);
    return { code: Number(process.exitCode ?? 0), ...output };
  } finally {
    process.exitCode = undefined;
    for (const spy of spies) spy.mockRestore();
  }
}
