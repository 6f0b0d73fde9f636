import { bytesToNumberBE, numberToBytesBE } from "@noble/curves/utils.js";
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, randomBytes, utf8ToBytes } from "@noble/hashes/utils.js";
import * as v from "valibot";

/** The order of BN254's groups: every circuit signal is an integer modulo this prime. */
export const FIELD_MODULUS = 21888242871839275222246405745257275088548364400416034343698204186575808495617n;

/** 31 bytes always fit below the modulus. */
const FIELD_BYTES = 31;

/** Decimal without sign or leading zero, below `modulus`: each element has exactly one spelling. */
export function decimalBelow(modulus: bigint): v.GenericSchema<string> {
  const limit = modulus.toString();
  const isCanonical = (text: string): boolean =>
    /^(?:0|[1-9][0-9]*)$/.test(text) &&
    (text.length < limit.length || (text.length === limit.length && text < limit));
  return v.pipe(v.string(), v.check(isCanonical, "must be a canonical decimal below the field modulus"));
}

export const FieldElement = decimalBelow(FIELD_MODULUS);

/** The protocol's `hash(text)`: the first 31 bytes of SHA-256 over the UTF-8 text, big-endian. */
export function hashText(text: string): bigint {
  return bytesToNumberBE(sha256(utf8ToBytes(text)).subarray(0, FIELD_BYTES));
}

export function hashRef(data: Uint8Array | string): string {
  return `sha256:${bytesToHex(sha256(typeof data === "string" ? utf8ToBytes(data) : data))}`;
}

/** The first 31 bytes of a `sha256:` reference. */
export function hashRefToField(reference: string): bigint {
  return BigInt(`0x${reference.slice("sha256:".length, "sha256:".length + 2 * FIELD_BYTES)}`);
}

export function fieldToBytes(element: bigint): Uint8Array {
  return numberToBytesBE(element, 32);
}

/** 248 random bits. */
export function randomField(): bigint {
  return bytesToNumberBE(randomBytes(FIELD_BYTES));
}
