import { expect, test } from "vitest";
import { DAY } from "../core/calendar.js";
import { resign } from "./test-support/prover.js";
import { AGE, NOON, startSite } from "./test-support/site.js";

test("accepts a later 1.x with fields that it does not know, which the signature covers", async () => {
  const site = await startSite();
  const good = await site.envelope();
  const later = resign(good, {
    protocolVersion: "1.7.3",
    hints: { ratio: 0.5, ø: [null] },
    proof: { ...good.proof, protocol: "groth16" },
  });
  expect(await site.reason({ ...later, hints: {} })).toBe("INVALID_SIGNATURE");
  expect(await site.reason({ ...later, proof: good.proof })).toBe("INVALID_SIGNATURE");
  expect(await site.reason(JSON.stringify(later).replace("{", '{"__proto__":1,'))).toBe("INVALID_SIGNATURE");
  expect(await site.reason(later)).toBe("VALID");
});

test("refuses any other version before it looks for fields", async () => {
  const site = await startSite();
  for (const protocolVersion of ["0.9.0", "2.0.0", "10.0.0", "01.0.0", "1", "1.x", "1.0.0-rc.1", ""]) {
    expect(await site.reason({ protocolVersion }), protocolVersion).toBe("UNSUPPORTED_PROTOCOL_VERSION");
  }
  expect(await site.reason({ protocolVersion: 1 })).toBe("MALFORMED_ENVELOPE");
});

test("a deprecated major version warns for 90 days, and is then refused", async () => {
  const site = await startSite({ deprecatedProtocols: [{ major: 1, deprecatedAt: NOON }] });
  const verdictAt = async (time: number) => {
    site.clock.now = time;
    const { reason, warnings } = await site.verifier.verify(await site.envelope(), AGE);
    return [reason, warnings];
  };
  expect(await verdictAt(NOON - 1)).toEqual(["VALID", []]);
  expect(await verdictAt(NOON + 90 * DAY - 1)).toEqual(["VALID", ["PROTOCOL_DEPRECATED"]]);
  expect(await verdictAt(NOON + 90 * DAY)).toEqual(["UNSUPPORTED_PROTOCOL_VERSION", undefined]);
});
