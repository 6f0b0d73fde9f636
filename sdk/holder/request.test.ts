import { expect, it } from "vitest";
import { definePolicy } from "../core/policy/define.js";
import { parseProofRequest } from "./request.js";
import { artifacts, challengeFor, ORIGIN } from "./test-support/inputs.js";

const parse = (challenge, origin = ORIGIN) => parseProofRequest(challenge, origin, artifacts.manifest);
const age = challengeFor("age_over_18", 1000);
const custom = challengeFor(
  definePolicy({
    policyId: "adult",
    version: "1.0.0",
    schema: "identity",
    where: { birthDate: { ageAtLeast: 18 } },
  }),
  1000,
);
const withPolicy = (change) => ({ ...custom, policy: { ...custom.policy, ...change } });
const withParameters = (change) => withPolicy({ parameters: { ...custom.policy.parameters, ...change } });

it.each(["age_over_18", "age_over_21", "licensed_doctor"])("knows %s without its definition", (policyId) => {
  const { policy, ...bare } = challengeFor(policyId, 1000);
  expect(parse(bare).policy).toEqual(policy);
});

it("takes the origin or its host as the domain", () => {
  expect(parse({ ...age, domain: "shop.example" }).origin).toBe(ORIGIN);
});

it.each([
  ["https://other.example", ORIGIN],
  ["shop.example", "https://shop.example:8443"],
  ["example", ORIGIN],
  ["http://shop.example", "http://shop.example"],
])("refuses the domain %s from %s", (domain, origin) => {
  expect(() => parse({ ...age, domain }, origin)).toThrow(
    expect.objectContaining({ code: "ORIGIN_MISMATCH" }),
  );
});

it("takes the question from the parameters, whatever the policy calls itself", () => {
  const disguised = { ...age, policy: { ...age.policy, parameters: { minimumAge: 40 } } };
  expect(parse(disguised).question.conditions).toEqual([
    { claim: "birthDate", operator: "ageAtLeast", value: 40 },
  ]);
});

it.each([
  ["a short nonce", { ...age, nonce: "ab".repeat(31) }, /nonce/],
  ["an unknown policy with no definition", { ...custom, policy: undefined }, /lacks the definition/],
  ["another policy's definition", { ...custom, policy: age.policy }, /another policy/],
  ["a version outside the range", { ...age, policyVersion: "^2.0.0" }, /outside/],
  ["a blocked policy", withPolicy({ status: "blocked" }), /blocked/],
  [
    "another proving key",
    withPolicy({ verificationKeyFingerprint: `sha256:${"0".repeat(64)}` }),
    /proving key/,
  ],
  ["an unknown circuit", withPolicy({ circuitId: "claims_v2" }), /circuitId/],
  [
    "a life long enough to show the credential's expiry",
    withPolicy({ defaultExpiry: "9999d" }),
    /at most 72h/,
  ],
  ["a description from the site", withPolicy({ description: "Only your age" }), /not a known field/],
  [
    "an unknown condition",
    withParameters({ conditions: [{ claim: "birthDate", operator: "near", value: 1 }] }),
    /near/,
  ],
  [
    "a label from the site",
    withParameters({
      schema: { schemaId: "identity", claims: [{ name: "birthDate", type: "date", label: "Shoe size" }] },
    }),
    /labels/,
  ],
])("refuses %s", (_, challenge, message) => {
  const error = { code: "PROOF_GENERATION_FAILED", message: expect.stringMatching(message) };
  expect(() => parse(challenge)).toThrow(expect.objectContaining(error));
});

it("reads a licence type in the one spelling that credentials have", () => {
  const doctor = challengeFor("licensed_doctor", 1000);
  const policy = { ...doctor.policy, parameters: { licenseType: "la\u030age", licenseCountry: "DK" } };
  expect(parse({ ...doctor, policy }).question.conditions[0].value).toBe("l\u00e5ge");
});
