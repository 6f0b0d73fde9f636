import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, concatBytes } from "@noble/hashes/utils.js";
import { derivePublicKey, signMessage, verifySignature } from "@zk-kit/eddsa-poseidon";
import * as v from "valibot";
import { decimalBelow, FieldElement, fieldToBytes } from "../field.js";
import { textMatching } from "../parse.js";

/** The order of Baby Jubjub's prime subgroup. The circuits refuse an `s` at or above it. */
const SUBGROUP_ORDER = 2736030358979909402780800718157159386076813972158567259200215660948447373041n;

/** A Baby Jubjub point: x and y in decimal. */
export type CurvePoint = [string, string];

export interface EddsaSignature {
  r8: CurvePoint;
  s: string;
}

export const CurvePointJson: v.GenericSchema<CurvePoint> = v.strictTuple([FieldElement, FieldElement]);

export const EddsaSignatureJson: v.GenericSchema<EddsaSignature> = v.strictObject({
  r8: CurvePointJson,
  s: decimalBelow(SUBGROUP_ORDER),
});

export const KeyId = textMatching(/^[0-9a-f]{32}$/, "32 lower-case hex digits");

const toText = ([x, y]: [bigint, bigint]): CurvePoint => [x.toString(), y.toString()];
const toNumbers = ([x, y]: CurvePoint): [bigint, bigint] => [BigInt(x), BigInt(y)];

/** The public key of 32 random bytes. */
export function eddsaPublicKey(privateKey: Uint8Array): CurvePoint {
  return toText(derivePublicKey(privateKey));
}

/** The first 16 bytes of SHA-256 over both coordinates, in hex. */
export function keyIdOf(publicKey: CurvePoint): string {
  return bytesToHex(sha256(concatBytes(...toNumbers(publicKey).map(fieldToBytes))).subarray(0, 16));
}

/** EdDSA-Poseidon as circomlib defines it. */
export function eddsaSign(privateKey: Uint8Array, message: bigint): EddsaSignature {
  const { R8, S } = signMessage(privateKey, message);
  return { r8: toText(R8), s: S.toString() };
}

export function eddsaVerify(publicKey: CurvePoint, message: bigint, { r8, s }: EddsaSignature): boolean {
  return verifySignature(message, { R8: toNumbers(r8), S: BigInt(s) }, toNumbers(publicKey));
}
