import { expect, it } from "vitest";
import { inputFor, seconds } from "../sdk/holder/test-support/inputs.js";
import { createTestIssuer } from "../sdk/testing/test-issuer.js";
import { cheatingProver } from "./test-support/cheating-prover.js";

const NOW = seconds("2026-06-15T12:00:00Z");

it("takes a licence of the asked type and country, and no other", async () => {
  const prover = await cheatingProver("license_verification_v1");
  const issuer = createTestIssuer({ now: () => NOW });
  const accepts = (licenseType, licenseCountry) =>
    prover.accepts(
      inputFor("licensed_doctor", issuer.issue("licence", { licenseType, licenseCountry }), NOW),
    );

  expect(await accepts("medical_doctor", "DK")).toBe(true);
  expect(await accepts("nurse", "DK")).toBe(false);
  expect(await accepts("medical_doctor", "DE")).toBe(false);
});
