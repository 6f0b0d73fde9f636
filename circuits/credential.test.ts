import { poseidon1, poseidon2, poseidon13 } from "poseidon-lite";
import { beforeAll, describe, expect, it } from "vitest";
import { DAY } from "../sdk/core/calendar.js";
import { eddsaPublicKey, eddsaSign } from "../sdk/core/credential/eddsa.js";
import { schemaHash } from "../sdk/core/credential/schema.js";
import { FIELD_MODULUS as P } from "../sdk/core/field.js";
import { definePolicy } from "../sdk/core/policy/define.js";
import { statusPathOf } from "../sdk/core/status/list.js";
import { inputFor, seconds } from "../sdk/holder/test-support/inputs.js";
import { createTestIssuer } from "../sdk/testing/test-issuer.js";
import { cheatingProver, holds } from "./test-support/cheating-prover.js";

const NOW = seconds("2026-06-15T12:00:00Z");
const SUBGROUP_ORDER = 2736030358979909402780800718157159386076813972158567259200215660948447373041n;
const issuer = createTestIssuer({ now: () => NOW });
const adult = { birthDate: "1990-05-17" };
const doctor = { licenseType: "medical_doctor", licenseCountry: "DK" };
const anyDoctor = definePolicy({
  policyId: "doctor",
  version: "1.0.0",
  schema: "licence",
  pseudonym: true,
  where: { licenseType: { equals: "medical_doctor" } },
});

describe.each([
  ["age_verification_v1", "age_over_18", "identity", adult],
  ["license_verification_v1", "licensed_doctor", "licence", doctor],
  ["claims_v1", anyDoctor, "licence", doctor],
])("%s against a cheating prover", (circuitId, policy, schema, claims) => {
  const held = issuer.issue(schema, claims, { notBefore: NOW - DAY });
  const good = inputFor(policy, held, NOW);
  const [notBefore, expiry] = good.validity;
  let prover;
  beforeAll(async () => void (prover = await cheatingProver(circuitId)));

  const digestOf = (input) =>
    poseidon13([
      schemaHash(held.credential.schema),
      poseidon1([input.holderSecret]),
      ...input.validity,
      input.statusIndex,
      ...input.claims,
    ]);

  /** The change, with every value that depends on it made to agree, so that one cheat is tested at a time. */
  function altered(change, base = good) {
    const input = { ...base, ...change };
    input.credentialHash = poseidon2([digestOf(input), input.salt]);
    if ("pseudonym" in input) input.pseudonym = poseidon2([input.holderSecret, input.originHash]);
    return input;
  }

  /** Signed anew by a key of the test's own, to reach values that no honest issuer signs. */
  function resigned(change) {
    const key = new Uint8Array(32).fill(7);
    const { r8, s } = eddsaSign(key, digestOf({ ...good, ...change }));
    return altered({
      ...change,
      signature: [...r8, s].map(BigInt),
      issuerKey: eddsaPublicKey(key).map(BigInt),
    });
  }

  it("accepts the honest input, also through the test's own helpers", async () => {
    for (const input of [good, altered({}), resigned({})]) expect(await prover.accepts(input)).toBe(true);
  });

  it("accepts the first and the last second of the validity window", async () => {
    expect(await prover.accepts(altered({ issuedAt: notBefore }))).toBe(true);
    expect(await prover.accepts(altered({ issuedAt: expiry - 1n, expiresAt: expiry }))).toBe(true);
  });

  it.each([
    ["a credential forged under another key", () => ({ ...resigned({}), issuerKey: good.issuerKey })],
    ["an altered signature", () => altered({ signature: good.signature.with(2, good.signature[2] + 1n) })],
    [
      "S plus the group order",
      () => altered({ signature: good.signature.with(2, good.signature[2] + SUBGROUP_ORDER) }),
    ],
    ["an altered claim", () => altered({ claims: good.claims.with(7, 1n) })],
    ["a later expiry", () => altered({ validity: [notBefore, expiry + BigInt(DAY)] })],
    ["an earlier start", () => altered({ validity: [0n, expiry] })],
    ["another status index", () => altered({ statusIndex: good.statusIndex ^ 1n })],
    ["another's credential without its secret", () => altered({ holderSecret: good.holderSecret + 1n })],
    [
      "the commitment in place of the secret",
      () => altered({ holderSecret: poseidon1([good.holderSecret]) }),
    ],
    ["a credential not yet valid", () => altered({ issuedAt: notBefore - 1n })],
    ["an expired credential", () => altered({ issuedAt: expiry, expiresAt: expiry })],
    ["a proof that outlives the credential", () => altered({ expiresAt: expiry + 1n })],
    ["a proof that ends as it starts", () => altered({ expiresAt: good.issuedAt })],
    ["an issuedAt that wraps the field", () => altered({ issuedAt: P - 1n })],
    ["an expiresAt that wraps the field", () => altered({ expiresAt: P - 1n })],
    ["a signed start that wraps the field", () => resigned({ validity: [P - 1n, expiry] })],
    ["a signed expiry past the range", () => resigned({ validity: [notBefore, 2n ** 38n] })],
    ["a signed index past the list", () => resigned({ statusIndex: good.statusIndex + 2n ** 21n })],
    ["a chosen credentialHash", () => ({ ...good, credentialHash: 1n })],
    ["a failed policyResult", () => ({ ...good, policyResult: 0n })],
    ["another status root", () => ({ ...good, statusRoot: good.statusRoot + 1n })],
  ])("refuses %s", async (_, cheat) => {
    expect(await prover.accepts(cheat())).toBe(false);
  });

  it("refuses a revoked credential, whichever leaf it shows, and still takes its neighbour", async () => {
    const own = createTestIssuer({ now: () => NOW });
    const victim = own.issue(schema, claims);
    const before = inputFor(policy, victim, NOW);
    const index = victim.credential.statusIndex;

    own.revoke({ ...victim.credential, statusIndex: index ^ 1 });
    expect(await prover.accepts(inputFor(policy, { ...victim, statusList: own.statusList() }, NOW))).toBe(
      true,
    );

    own.revoke(victim.credential);
    const statusList = own.statusList();
    const revoked = inputFor(policy, { ...victim, statusList }, NOW);
    const elsewhere = statusPathOf(statusList, index ^ (1 << 20));
    for (const cheat of [
      revoked,
      { ...revoked, statusLeaf: 0n },
      { ...revoked, statusLeaf: elsewhere.leaf, statusSiblings: elsewhere.siblings },
      { ...before, statusRoot: revoked.statusRoot },
    ]) {
      expect(await prover.accepts(cheat)).toBe(false);
    }
  });

  it("refuses a credential of another schema with the very same claims", async () => {
    const lookAlike = { ...held.credential.schema, schemaId: "look_alike" };
    expect(await prover.accepts(inputFor(policy, issuer.issue(lookAlike, claims), NOW))).toBe(false);
  });

  it("refuses a credential of the other built-in schema", async () => {
    const other = schema === "identity" ? issuer.issue("licence", doctor) : issuer.issue("identity", adult);
    expect(await prover.accepts(inputFor(policy, other, NOW))).toBe(false);
  });

  it("leaves no wire free, but for the inverses of zero and the operands that no test reads", async () => {
    const witness = await prover.witnessOf(good);
    const uses = witness.map(() => new Set());
    for (const constraint of prover.constraints) {
      for (const [wire] of constraint.flat()) uses[wire].add(constraint);
    }
    const free = witness
      .map((_, wire) => wire)
      .filter((wire) => {
        witness[wire] += 2n;
        const isFree = [...uses[wire]].every((constraint) => holds(constraint, witness));
        witness[wire] -= 2n;
        return isFree;
      });
    // IsZero's hint is free when its input is 0, and is then written as 0. Operands are public.
    const isOperand = (wire) => circuitId === "claims_v1" && wire >= 15 && wire <= 150;
    const rest = free.filter((wire) => !isOperand(wire));
    expect(rest.map((wire) => witness[wire])).toEqual(rest.map(() => 0n));
    expect(rest.length).toBeLessThanOrEqual(circuitId === "claims_v1" ? 4 : 3);
  });
});
