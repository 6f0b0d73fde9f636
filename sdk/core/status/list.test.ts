import { base64urlnopad } from "@scure/base";
import fc from "fast-check";
import { poseidon4 } from "poseidon-lite";
import { expect, it } from "vitest";
import { generateSigningKey } from "../zlar/keys.js";
import { emptyStatusBits, isRevoked, packBits, unpackBits, withRevoked } from "./bits.js";
import { signStatusList, statusBitsOf, statusPathOf, verifyStatusList } from "./list.js";
import { STATUS_LIST_SIZE } from "./tree.js";

const identity = generateSigningKey();
const expected = { identityKey: base64urlnopad.encode(identity.publicKey), keyId: "ab".repeat(16) };
const listOf = (revoked, key = identity) =>
  signStatusList(
    withRevoked(emptyStatusBits(), revoked),
    { keyId: expected.keyId, sequence: 1, issuedAt: 0, expiresAt: 1 },
    key.privateKey,
  );

/** The root by its definition, from the revoked indices alone. */
function plainRoot(revoked, level = 7) {
  if (level === 0) return revoked.reduce((leaf, index) => leaf | (1n << BigInt(index % 128)), 0n);
  if (revoked.length === 0) return poseidon4(Array(4).fill(plainRoot([], level - 1)));
  const childOf = (index) => (index >> (5 + 2 * level)) & 3;
  return poseidon4(
    [0, 1, 2, 3].map((child) =>
      plainRoot(
        revoked.filter((i) => childOf(i) === child),
        level - 1,
      ),
    ),
  );
}

it("has room for more than two million credentials", () => {
  expect(unpackBits(listOf([]).bits).length * 8).toBe(2_097_152);
});

it("has the root of the whole tree, and a path to it from any entry", () => {
  const index = fc.oneof(
    fc.nat(STATUS_LIST_SIZE - 1),
    fc.constantFrom(0, 127, 128, 32_767, 32_768, STATUS_LIST_SIZE - 1),
  );
  const property = fc.property(fc.array(index, { maxLength: 5 }), index, (revoked, probe) => {
    const list = verifyStatusList(listOf(revoked), expected);
    expect(BigInt(list.root)).toBe(plainRoot(revoked));
    for (const at of [probe, ...revoked]) {
      expect(isRevoked(statusBitsOf(list), at)).toBe(revoked.includes(at));
      const { leaf, siblings } = statusPathOf(list, at);
      const top = siblings.reduce(
        (node, rest, level) => poseidon4(rest.toSpliced((at >> (7 + 2 * level)) & 3, 0, node)),
        leaf,
      );
      expect(String(top)).toBe(list.root);
    }
  });
  fc.assert(property, { seed: 3, numRuns: 8 });
});

it("hashes again only the branch that a revocation touches", () => {
  const marked = { ...emptyStatusBits(), branches: Array(64).fill(1n) };
  expect(withRevoked(marked, [40_000]).branches.flatMap((hash, at) => (hash === 1n ? [] : [at]))).toEqual([
    1,
  ]);
});

it("refuses a list that is altered, another issuer's or another key's", () => {
  expect(() => verifyStatusList({ ...listOf([5]), bits: listOf([]).bits }, expected)).toThrow("not signed");
  expect(() => verifyStatusList(listOf([], generateSigningKey()), expected)).toThrow("not signed");
  expect(() => verifyStatusList(listOf([]), { ...expected, keyId: "cd".repeat(16) })).toThrow("another key");
});

it("refuses bits that disagree with the root or have the wrong length", () => {
  expect(() => statusPathOf({ ...listOf([5]), bits: listOf([]).bits }, 5)).toThrow("do not hash to its root");
  for (const bits of ["!", packBits(new Uint8Array(10)), packBits(new Uint8Array(5_000_000))]) {
    expect(() => unpackBits(bits)).toThrow("must inflate to 262144 bytes");
  }
  expect(() => withRevoked(emptyStatusBits(), [STATUS_LIST_SIZE])).toThrow("outside the list");
});
