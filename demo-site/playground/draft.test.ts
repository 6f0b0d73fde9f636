import { definePolicy } from "ewallet-zk/core";
import { expect, it } from "vitest";
import membership from "../issuer/membership.json";
import { codeOf, operatorsFor, optionsOf, sampleRow } from "./draft.js";

const draftOf = (...rows) => ({ schema: membership, rows, pseudonym: true });

it("writes code that defines the very policy that is tried, for every test of every type", () => {
  for (const claim of membership.claims) {
    for (const operator of operatorsFor(claim)) {
      const options = optionsOf(draftOf(sampleRow(claim, operator)));
      const server = codeOf(options)
        .split("// In the page")[0]
        .replace(/^import .*/m, "");
      const added = [];
      new Function("definePolicy", "verifier", server)(definePolicy, {
        addPolicy: (policy) => added.push(policy),
      });
      expect(added).toEqual([definePolicy(options)]);
    }
  }
});

it("does not let one condition silently replace another", () => {
  const row = sampleRow(membership.claims[0]);
  expect(() => optionsOf(draftOf(row, row))).toThrow("tier has “is” twice");
});
