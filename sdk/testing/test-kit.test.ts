import { createHash, createPublicKey, verify } from "node:crypto";
import canonicalize from "canonicalize";
import { poseidon1, poseidon2, poseidon5 } from "poseidon-lite";
import { describe, expect, it, onTestFinished } from "vitest";
import { DAY } from "../core/calendar.js";
import { definePolicy } from "../core/index.js";
import { createTestKit } from "./index.js";

const origin = "https://shop.example";
const NOON = Date.UTC(2026, 5, 15, 12) / 1000;
const adult = { birthDate: "1990-05-17" };
const doctor = { licenseType: "medical_doctor", licenseCountry: "DK" };

async function open(options = {}) {
  const kit = await createTestKit({ origin, now: () => NOON, ...options });
  onTestFinished(kit.close);
  const prove = async (policyId) => kit.wallet.prove(await kit.verifier.createChallenge(policyId));
  const verdict = async (policyId) => kit.verifier.verify(await prove(policyId), { policyId });
  return { ...kit, prove, verdict };
}

it.each(["tuned", "snarkjs"])(
  "proves an age once with the %s prover, until it is revoked",
  async (prover) => {
    const kit = await open({ prover });
    const credential = await kit.issue("identity", adult);
    const envelope = await kit.prove("age_over_18");
    const check = () => kit.verifier.verify(envelope, { policyId: "age_over_18" });
    expect(await check()).toMatchObject({ valid: true, reason: "VALID" });
    expect(await check()).toEqual({ valid: false, reason: "REPLAYED_NONCE" });
    await kit.revoke(credential);
    await expect(kit.prove("age_over_18")).rejects.toMatchObject({ code: "NO_CREDENTIAL" });
  },
);

it("follows its clock past a birthday and an expiry, with one error for every misfit", async () => {
  let time = NOON;
  const kit = await open({ now: () => time });
  const failure = () => kit.prove("age_over_18").catch(({ code, message }) => ({ code, message }));
  const absent = await failure();
  expect(absent.code).toBe("NO_CREDENTIAL");
  await kit.issue("identity", { birthDate: "2008-06-16" }, { expiresAt: NOON + 3 * DAY });
  expect(await failure()).toEqual(absent);
  time += DAY;
  expect(await kit.verdict("age_over_18")).toMatchObject({
    valid: true,
    expiresAt: Date.UTC(2026, 5, 18) / 1000,
  });
  time += 2 * DAY;
  expect(await failure()).toEqual(absent);
});

it("answers a bare challenge for a licence", async () => {
  const kit = await open();
  await kit.issue("licence", doctor);
  const { policyId, policyVersion, nonce, timestamp, domain } =
    await kit.verifier.createChallenge("licensed_doctor");
  const envelope = await kit.wallet.prove({ policyId, policyVersion, nonce, timestamp, domain });
  expect((await kit.verifier.verify(envelope, { policyId })).reason).toBe("VALID");
});

it("makes the envelope that the protocol describes, recomputed here from its text", async () => {
  const sha256 = (data) => createHash("sha256").update(data).digest("hex");
  const hash = (text) => BigInt(`0x${sha256(text).slice(0, 62)}`);
  const kit = await open();
  const { issuerKey } = await kit.issue("identity", adult);
  const challenge = await kit.verifier.createChallenge("age_over_18");
  const { signature, ...signed } = await kit.wallet.prove(challenge);
  const policy = canonicalize({
    ...challenge.policy,
    signature: undefined,
    status: undefined,
    deprecatedAt: undefined,
  });
  const salted = signed.publicSignals[1];
  const texts = [challenge.policyId, challenge.policyVersion, challenge.nonce, challenge.domain];

  expect(signed).toEqual({
    protocolVersion: "1.0.0",
    policyId: "age_over_18",
    policyVersion: "1.2.0",
    origin,
    nonce: challenge.nonce,
    issuedAt: NOON,
    proof: { pi_a: expect.any(Array), pi_b: expect.any(Array), pi_c: expect.any(Array) },
    publicSignals: [
      ...[
        poseidon5([...texts.map(hash), challenge.timestamp]),
        salted,
        hash(policy),
        poseidon1([hash(origin)]),
      ],
      ...[NOON, NOON + 72 * 3600, 1, 2026, 18],
      ...[...issuerKey, challenge.statusLists[0].root, hash(signed.signerKey), 20260615],
    ].map(String),
    credentialHash: `sha256:${sha256(Buffer.from(BigInt(salted).toString(16).padStart(64, "0"), "hex"))}`,
    policyHash: `sha256:${sha256(policy)}`,
    signerKey: expect.any(String),
  });
  const key = createPublicKey({ key: Buffer.from(signed.signerKey, "base64"), format: "der", type: "spki" });
  expect(key.asymmetricKeyDetails).toEqual({ namedCurve: "prime256v1" });
  expect(verify("sha256", Buffer.from(canonicalize(signed)), key, Buffer.from(signature, "base64"))).toBe(
    true,
  );
});

const leaves = (value) =>
  typeof value === "object" ? Object.values(value).flatMap(leaves) : [String(value)];
const anyAdult = {
  policyId: "adult",
  version: "1.0.0",
  schema: "identity",
  where: { birthDate: { ageAtLeast: 18 } },
};

it.each(["age_over_18", "adult"])(
  "two %s proofs by one person share only what a stranger's shares too",
  async (id) => {
    const kit = await open({ policies: [definePolicy(anyAdult)] });
    await kit.issue("identity", adult);
    const [first, second] = [leaves(await kit.prove(id)), leaves(await kit.prove(id))];
    await kit.issue("identity", { birthDate: "1931-11-03" }, { notBefore: 5, expiresAt: NOON + 30 * DAY });
    const stranger = leaves(await kit.prove(id));
    const sharedWith = (other) => first.filter((value) => other.includes(value));
    expect(sharedWith(second)).toEqual(sharedWith(stranger));
    expect(first.length - sharedWith(second).length).toBe(15);
  },
);

it.each([
  [undefined, "origin is missing"],
  [{ origin, now: 5 }, "now must be a function"],
  [{ origin, now: Date.now }, "in Unix seconds"],
  [{ origin, prover: "snark" }, "prover must be"],
  [{ origin, policies: [{ policyId: "a", version: "1.0.0", schema: "identity" }] }, "definePolicy"],
])("names the mistake in the options %j", async (options, cause) => {
  await expect(createTestKit(options)).rejects.toThrow(cause);
});

it("names a date in a time's place, and a missing await", async () => {
  const kit = await open();
  await expect(kit.issue("identity", adult, { expiresAt: "2030-01-01" })).rejects.toThrow(
    "Unix seconds: expiresAt",
  );
  await expect(kit.revoke(kit.issue("identity", adult))).rejects.toThrow("await");
});

describe("policies as data", () => {
  const euDoctor = definePolicy({
    policyId: "eu_doctor",
    version: "1.0.0",
    schema: "licence",
    pseudonym: true,
    where: { licenseType: { equals: "medical_doctor" }, licenseCountry: { in: ["DK", "DE", "FR"] } },
  });

  it("gives a pseudonym that is stable at one site, and differs by site and by credential", async () => {
    const kit = await open({ policies: [euDoctor] });
    const credential = await kit.issue("licence", doctor);
    const { pseudonym, ...rest } = await kit.verdict("eu_doctor");
    expect(rest).toMatchObject({ valid: true, reason: "VALID", revealed: {} });
    expect(pseudonym).toMatch(/^[0-9a-f]{64}$/);
    expect((await kit.verdict("eu_doctor")).pseudonym).toBe(pseudonym);

    const elsewhere = "https://clinic.example";
    const challenge = { ...(await kit.verifier.createChallenge("eu_doctor")), domain: elsewhere };
    const { publicSignals } = await kit.wallet.prove(challenge, { origin: elsewhere });
    expect(BigInt(publicSignals[8])).not.toBe(BigInt(`0x${pseudonym}`));
    // The issuer holds the commitment, which does not stand in for the secret.
    expect(BigInt(publicSignals[8])).not.toBe(poseidon2([credential.holderCommitment, publicSignals[3]]));

    await kit.issue("licence", doctor);
    expect((await kit.verdict("eu_doctor")).pseudonym).not.toBe(pseudonym);
  });

  it("reveals claims of an issuer's own schema, each in its type, and no others", async () => {
    const claims = { since: "1969-07-20", points: -40, tier: "sølv", paid: false, note: "kept back" };
    const types = ["date", "integer", "text", "boolean", "text"];
    const schema = {
      schemaId: "club",
      claims: Object.keys(claims).map((name, at) => ({ name, type: types[at] })),
    };
    const where = Object.fromEntries(
      ["since", "points", "tier", "paid"].map((name) => [name, { reveal: true }]),
    );
    const kit = await open({
      policies: [definePolicy({ policyId: "member", version: "1.0.0", schema, where })],
    });
    await kit.issue("club", claims);
    const { revealed, pseudonym } = await kit.verdict("member");
    expect(revealed).toEqual({ ...claims, note: undefined });
    expect(pseudonym).toBeUndefined();
  });
});
