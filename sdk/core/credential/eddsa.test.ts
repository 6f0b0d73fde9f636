import { buildEddsa } from "circomlibjs";
import fc from "fast-check";
import { poseidon1, poseidon2, poseidon4, poseidon5, poseidon13 } from "poseidon-lite";
import { expect, it } from "vitest";
import { FIELD_MODULUS } from "../field.js";
import { eddsaPublicKey, eddsaSign, eddsaVerify } from "./eddsa.js";

const reference = await buildEddsa();
const { F } = reference;
const element = fc.bigInt(0n, FIELD_MODULUS - 1n);
const decimal = (point) => point.map((coordinate) => F.toString(coordinate));

it.each([
  [1, poseidon1],
  [2, poseidon2],
  [4, poseidon4],
  [5, poseidon5],
  [13, poseidon13],
])("Poseidon of %i inputs agrees with circomlibjs", (length, poseidon) => {
  const property = fc.property(fc.array(element, { minLength: length, maxLength: length }), (inputs) => {
    expect(poseidon(inputs)).toBe(F.toObject(reference.poseidon(inputs)));
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});

it("makes circomlibjs's keys and signatures, and refuses them for another message", () => {
  const property = fc.property(fc.uint8Array({ minLength: 32, maxLength: 32 }), element, (key, message) => {
    const { R8, S } = reference.signPoseidon(Buffer.from(key), F.e(message));
    const publicKey = eddsaPublicKey(key);
    const signature = eddsaSign(key, message);
    expect(publicKey).toEqual(decimal(reference.prv2pub(Buffer.from(key))));
    expect(signature).toEqual({ r8: decimal(R8), s: String(S) });
    expect(eddsaVerify(publicKey, message, signature)).toBe(true);
    expect(eddsaVerify(publicKey, message ^ 1n, signature)).toBe(false);
  });
  fc.assert(property, { seed: 2, numRuns: 6 });
});
