import type { Command } from "commander";
import { registerResult } from "./result.js";
import { registerSteps } from "./steps.js";

export function registerCeremony(program: Command): void {
  const ceremony = program
    .command("ceremony")
    .description("make proving keys that no single party could forge with");
  registerSteps(ceremony);
  registerResult(ceremony);
}
