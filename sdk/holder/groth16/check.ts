/**
 * The verifier's equation, on a proof that is about to leave. A wrong proof could say something about
 * the witness, so all of the arithmetic is mcl's, which shares no code with the prover.
 */
import {
  MCLBN_COMPILED_TIME_VAR,
  MCLBN_FR_SIZE,
  MCLBN_G1_SIZE,
  MCLBN_G2_SIZE,
  MCLBN_GT_SIZE,
  BN_SNARK1,
} from "mcl-wasm/dist/constants.js";
import createMcl from "mcl-wasm/dist/mcl_c.js";
import { EWalletError } from "../../core/errors.js";
import type { Groth16Proof } from "../../core/protocol/envelope.js";
import { POINT_BYTES } from "./bn254.js";
import { decimalG1, decimalG2 } from "./decimal.js";
import type { ProvingKey } from "./zkey.js";

/** The part of mcl's C interface that is used here. Numbers are addresses, sizes and status codes. */
type Mcl = { HEAP8: Int8Array } & Record<
  | "_malloc"
  | "_mclBn_init"
  | "_mclBn_verifyOrderG2"
  | "_mclBnG1_setStr"
  | "_mclBnG2_setStr"
  | "_mclBnFr_setStr"
  | "_mclBnG1_mulVec"
  | "_mclBnG1_neg"
  | "_mclBn_millerLoop"
  | "_mclBn_millerLoopVec"
  | "_mclBn_finalExp"
  | "_mclBnGT_mul"
  | "_mclBnGT_isOne",
  (...parameters: number[]) => number
>;

/** mcl reads "1 x y" as an affine point. */
const AFFINE = "1";
const MAX_TEXT = 512;

export type ProofCheck = (proof: Groth16Proof, publicSignals: string[]) => boolean;

/** An instance of our own: `mcl.init` would replace the one that a verifier in this process uses. */
async function startMcl(): Promise<Mcl> {
  const mcl: Mcl = await createMcl({
    cryptoGetRandomValues: (bytes: Uint8Array<ArrayBuffer>) => crypto.getRandomValues(bytes),
  });
  if (mcl._mclBn_init(BN_SNARK1, MCLBN_COMPILED_TIME_VAR) !== 0) throw new Error("mcl did not start");
  mcl._mclBn_verifyOrderG2(1);
  return mcl;
}

export async function prepareCheck(key: ProvingKey): Promise<ProofCheck> {
  const mcl = await startMcl();
  const array = (count: number, size: number) => {
    const start = mcl._malloc(count * size);
    return (index = 0): number => start + index * size;
  };
  const count = key.publicCount + 1;
  const [points, scalars] = [array(count, MCLBN_G1_SIZE), array(count, MCLBN_FR_SIZE)];
  const [left, right] = [array(3, MCLBN_G1_SIZE), array(3, MCLBN_G2_SIZE)];
  const [product, alphaBeta] = [mcl._malloc(MCLBN_GT_SIZE), mcl._malloc(MCLBN_GT_SIZE)];
  const text = mcl._malloc(MAX_TEXT);

  /** False for a number past its modulus, and for a point off the curve or outside the subgroup. */
  const set = (parse: Mcl["_mclBnG1_setStr"], address: number, words: string[]): boolean => {
    const bytes = new TextEncoder().encode(words.join(" "));
    if (bytes.length > MAX_TEXT) return false;
    mcl.HEAP8.set(bytes, text);
    return parse(address, text, bytes.length, 10) === 0;
  };
  const setG1 = (address: number, [x, y]: Groth16Proof["pi_a"]) =>
    set(mcl._mclBnG1_setStr, address, [AFFINE, x, y]);
  const setG2 = (address: number, [x, y]: Groth16Proof["pi_b"]) =>
    set(mcl._mclBnG2_setStr, address, [AFFINE, ...x, ...y]);

  const publicPoint = (i: number) => key.publicPoints.subarray(i * POINT_BYTES.g1, (i + 1) * POINT_BYTES.g1);
  const keyIsValid =
    setG1(left(), decimalG1(key.alpha1)) &&
    [key.beta2, key.gamma2, key.delta2].every((point, i) => setG2(right(i), decimalG2(point))) &&
    Array.from({ length: count }).every((_, i) => setG1(points(i), decimalG1(publicPoint(i))));
  if (!keyIsValid) throw new EWalletError("INVALID_CIRCUIT", "The proving key has a point outside its group");
  mcl._mclBn_millerLoop(alphaBeta, left(), right());

  // e(−A, B) · e(Σ signal·point, γ) · e(C, δ) · e(α, β) = 1
  return function passesCheck({ pi_a, pi_b, pi_c }, publicSignals) {
    const wellFormed =
      publicSignals.length === key.publicCount &&
      ["1", ...publicSignals].every((signal, i) => set(mcl._mclBnFr_setStr, scalars(i), [signal])) &&
      setG1(left(0), pi_a) &&
      setG2(right(0), pi_b) &&
      setG1(left(2), pi_c);
    if (!wellFormed) return false;
    mcl._mclBnG1_neg(left(0), left(0));
    mcl._mclBnG1_mulVec(left(1), points(), scalars(), count);
    mcl._mclBn_millerLoopVec(product, left(), right(), 3);
    mcl._mclBnGT_mul(product, product, alphaBeta);
    mcl._mclBn_finalExp(product, product);
    return mcl._mclBnGT_isOne(product) === 1;
  };
}
