import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { WitnessCalculatorBuilder } from "circom_runtime";
import { bytesToNumberLE } from "@noble/curves/utils.js";
import { FIELD_MODULUS } from "../../sdk/core/field.js";
import { circuitSource, compileCircuit } from "../compile.js";

const FAILURE = "\x10.\x10.\x41\x04\x0f\x0b";

type Combination = [wire: number, coefficient: bigint][];
export type Constraint = [Combination, Combination, Combination];

/** The sections of an iden3 binary file (r1cs, zkey), by type. */
export function sectionsOf(file: Buffer) {
  const sections = new Map<number, Buffer>();
  for (let at = 12; at < file.length;) {
    const size = Number(file.readBigUInt64LE(at + 4));
    sections.set(file.readUInt32LE(at), file.subarray(at + 12, at + 12 + size));
    at += 12 + size;
  }
  return sections;
}

export function readConstraints(r1csPath: string): Constraint[] {
  const body = sectionsOf(readFileSync(r1csPath)).get(2)!;
  let at = 0;
  const combination = (): Combination => {
    const length = body.readUInt32LE(at);
    at += 4;
    return Array.from({ length }, () => {
      at += 36;
      return [body.readUInt32LE(at - 36), bytesToNumberLE(body.subarray(at - 32, at))];
    });
  };
  const constraints: Constraint[] = [];
  while (at < body.length) constraints.push([combination(), combination(), combination()]);
  return constraints;
}

export function holds(constraint: Constraint, witness: bigint[]) {
  const [a, b, c] = constraint.map((terms) => terms.reduce((sum, [wire, k]) => sum + k * witness[wire], 0n));
  return (a * b - c) % FIELD_MODULUS === 0n;
}

/** Compiled once for each state of the sources, and shared between test files. */
export async function compiled(circuitId: string) {
  const hash = createHash("sha256").update(readFileSync("package-lock.json"));
  for (const name of readdirSync("circuits").filter((file) => file.endsWith(".circom"))) {
    hash.update(readFileSync(join("circuits", name)));
  }
  const folder = join("build/compiled", `${circuitId}-${hash.digest("hex").slice(0, 16)}`);
  if (!existsSync(folder)) {
    mkdirSync("build/compiled", { recursive: true });
    const scratch = mkdtempSync(`${folder}-`);
    await compileCircuit(circuitSource(circuitId), scratch);
    if (existsSync(folder)) rmSync(scratch, { recursive: true });
    else renameSync(scratch, folder);
  }
  return { r1cs: join(folder, `${circuitId}.r1cs`), wasm: join(folder, `${circuitId}.wasm`) };
}

/**
 * circom compiles a failed `===` to: push template and line, call twice to report them, return 4.
 * This drops the two values and carries on instead.
 */
function withoutAssertions(wasm: Buffer) {
  const patched = wasm
    .toString("latin1")
    .replace(new RegExp(FAILURE, "gs"), "\x1a\x1a\x01\x01\x01\x01\x01\x0b");
  return Buffer.from(patched, "latin1");
}

/**
 * A prover whose witness generator has had its assertions removed. It writes a witness for any input,
 * so only the constraint system can refuse it.
 */
export async function cheatingProver(circuitId: string) {
  const { r1cs, wasm } = await compiled(circuitId);
  const calculator = await WitnessCalculatorBuilder(withoutAssertions(readFileSync(wasm)));
  const constraints = readConstraints(r1cs);
  const witnessOf = (input): Promise<bigint[]> => calculator.calculateWitness(input);
  return {
    constraints,
    witnessOf,
    async accepts(input) {
      const witness = await witnessOf(input);
      return constraints.every((constraint) => holds(constraint, witness));
    },
  };
}
