import { expect, it } from "vitest";
import { BUILT_IN_POLICIES } from "../../sdk/core/policy/built-in.js";
import { definePolicy } from "../../sdk/core/policy/define.js";
import { questionOf, type Policy } from "../../sdk/core/policy/policy.js";
import { earlierAges } from "./earlier-ages.js";
import type { HistoryEntry } from "./history.js";

const SHOP = "https://shop.example";
const [over18, over21, doctor] = BUILT_IN_POLICIES as [Policy, Policy, Policy];
const born = (birthDate: object) =>
  definePolicy({ policyId: "p", version: "1.0.0", schema: "identity", where: { birthDate } });

const asked = (policy: Policy, origin = SHOP): HistoryEntry => ({
  version: 1,
  kind: "proof",
  origin,
  time: 0,
  outcome: "USER_REJECTED",
  policyId: policy.policyId,
  policyVersion: policy.version,
  question: questionOf(policy),
});

it.each([
  ["the same age", [asked(over18)], over18, []],
  ["the same age through the general circuit", [asked(born({ ageAtLeast: 18 }))], over18, []],
  ["another site's question", [asked(over21, "https://other.example")], over18, []],
  ["a question that is not about age", [asked(over21)], doctor, []],
  ["another age, once however often", [asked(over21), asked(doctor), asked(over21)], over18, [21]],
  ["an age put as a date", [asked(born({ atMost: "1995-01-01" }))], over18, ["1995-01-01"]],
])("%s", (_, history, policy, values) => {
  expect(earlierAges(history, SHOP, questionOf(policy)).map(({ value }) => value)).toEqual(values);
});
