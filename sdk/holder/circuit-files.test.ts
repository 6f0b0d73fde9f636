import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { readCircuitFiles } from "./circuit-files.js";
import { artifacts } from "./test-support/inputs.js";

it.each(["circuit.wasm", "proving.zkey"])("refuses a %s with one bit changed", async (name) => {
  const read = async (path) => {
    const bytes = readFileSync(`circuits/artifacts/${path}`);
    if (path.endsWith(name)) bytes[100_000] ^= 1;
    return bytes;
  };
  await expect(readCircuitFiles("claims_v1", artifacts.manifest, read)).rejects.toThrow(
    `claims_v1/${name} does not match its pinned hash`,
  );
});
