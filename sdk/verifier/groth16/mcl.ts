/**
 * BN254 through mcl's C interface, on an instance of our own. mcl-wasm's classes share one global
 * instance, which any other `mcl.init` in the process replaces, and they lack the multi-Miller loop.
 */
import { createRequire } from "node:module";
import { getRandomValues } from "node:crypto";

type Value<Kind> = Uint32Array & { readonly kind: Kind };
export type G1 = Value<"G1">;
export type G2 = Value<"G2">;
export type Gt = Value<"GT">;
/** The line coefficients of a fixed G2 point. */
export type PreparedG2 = Value<"prepared">;

/** Sizes in 32-bit words. */
const WORDS = { fr: 8, g1: 36, g2: 72, gt: 144 };
const BN_SNARK1 = 4;
const COMPILED_TIME_VAR = 46;

type Native = (...words: number[]) => number;
type Operand = Uint32Array | Uint32Array[] | Uint8Array | number;

interface Module extends Record<`_mclBn${string}`, Native> {
  stackSave(): number;
  stackAlloc(bytes: number): number;
  stackRestore(top: number): void;
  sallocCopy(value: Uint32Array): number;
  sallocArray(values: Uint32Array[]): number;
  sallocBytes(bytes: Uint8Array): number;
  copyFromHeap32(into: Uint32Array, at: number): void;
}

export interface Curve {
  /** From affine coordinates in decimal. Undefined unless the point is on the curve and in the subgroup. */
  g1(coordinates: readonly string[]): G1 | undefined;
  g2(coordinates: readonly string[]): G2 | undefined;
  add(left: G1, right: G1): G1;
  negate(point: G1): G1;
  /** Σ scalar·point, for at least one point and scalars in [0, r). */
  combine(points: G1[], scalars: bigint[]): G1;
  prepare(point: G2): PreparedG2;
  /** The product of the pairs' Miller loops, which share their squarings. */
  miller(left: G1[], right: G2[]): Gt;
  millerPrepared(first: G1, firstLines: PreparedG2, second: G1, secondLines: PreparedG2): Gt;
  multiply(left: Gt, right: Gt): Gt;
  /** Whether a product of Miller loops is 1 after the final exponentiation. */
  pairsToOne(product: Gt): boolean;
}

function bind(mcl: Module): Curve {
  function native(name: string): Native {
    const found = mcl[`_mclBn${name}`];
    if (!found) throw new Error(`This release of mcl-wasm lacks mclBn${name}`);
    return found;
  }
  function push(operand: Operand): number {
    if (typeof operand === "number") return operand;
    if (Array.isArray(operand)) return mcl.sallocArray(operand);
    return operand instanceof Uint32Array ? mcl.sallocCopy(operand) : mcl.sallocBytes(operand);
  }
  /** Calls `name(result, ...operands)` and gives its return value. */
  function run(name: string, result: Uint32Array, ...operands: Operand[]): number {
    const top = mcl.stackSave();
    try {
      const at = push(result);
      const status = native(name)(at, ...operands.map(push));
      mcl.copyFromHeap32(result, at);
      return status;
    } finally {
      mcl.stackRestore(top);
    }
  }
  function compute<Result extends Uint32Array>(name: string, words: number, ...operands: Operand[]): Result {
    const result = new Uint32Array(words);
    run(name, result, ...operands);
    return result as Uint32Array as Result;
  }
  function parse(group: string, words: number, text: string, base: number): Uint32Array | undefined {
    const result = new Uint32Array(words);
    const bytes = Buffer.from(text, "latin1");
    return run(`${group}_setStr`, result, bytes, bytes.length, base) === 0 ? result : undefined;
  }
  function scalar(value: bigint): Uint32Array {
    const parsed = parse("Fr", WORDS.fr, value.toString(16), 16);
    if (!parsed) throw new RangeError("A scalar is outside the field");
    return parsed;
  }

  if (native("_init")(BN_SNARK1, COMPILED_TIME_VAR) !== 0) throw new Error("mcl-wasm did not start");
  // G1 has cofactor 1, so a point on that curve is in the group. G2 has not.
  native("_verifyOrderG1")(0);
  native("_verifyOrderG2")(1);
  const preparedWords = 2 * native("_getUint64NumToPrecompute")();

  return {
    // The leading 1 is mcl's mark for affine form, in which the point at infinity has no spelling.
    g1: (coordinates) => parse("G1", WORDS.g1, `1 ${coordinates.join(" ")}`, 10) as G1 | undefined,
    g2: (coordinates) => parse("G2", WORDS.g2, `1 ${coordinates.join(" ")}`, 10) as G2 | undefined,
    add: (left, right) => compute("G1_add", WORDS.g1, left, right),
    negate: (point) => compute("G1_neg", WORDS.g1, point),
    combine: (points, scalars) => compute("G1_mulVec", WORDS.g1, points, scalars.map(scalar), points.length),
    prepare: (point) => compute("_precomputeG2", preparedWords, point),
    miller: (left, right) => compute("_millerLoopVec", WORDS.gt, left, right, left.length),
    millerPrepared: (...operands) => compute("_precomputedMillerLoop2", WORDS.gt, ...operands),
    multiply: (left, right) => compute("GT_mul", WORDS.gt, left, right),
    pairsToOne: (product) => run("GT_isOne", compute("_finalExp", WORDS.gt, product)) === 1,
  };
}

let loading: Promise<Curve> | undefined;

export function loadCurve(): Promise<Curve> {
  const createModule = createRequire(import.meta.url)("mcl-wasm/dist/mcl_c.js") as (options: {
    cryptoGetRandomValues: (bytes: Uint8Array) => void;
  }) => Promise<Module>;
  return (loading ??= createModule({ cryptoGetRandomValues: getRandomValues }).then(bind));
}
