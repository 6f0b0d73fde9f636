import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, it } from "vitest";
import { itWithVectors, published, publishedPath, publishedSchema } from "../json/test-support/published.js";
import { generateSigningKey } from "../zlar/keys.js";
import { hashJson, KORZENT_PROTOCOL_ID, ZERO_HASH } from "./receipt.js";
import { allow, attempt, deny, execution, resigned, roots } from "./test-support/sample.js";
import { parseTrustRoots } from "./trust-roots.js";
import { verifyReceipt } from "./verify.js";

const ALL = [allow, deny, attempt, execution];
const codeOf = (receipt: unknown, options = {}) => verifyReceipt(receipt, roots, options).code;

itWithVectors("verifies the published receipts under the published key file", () => {
  const demo = parseTrustRoots(readFileSync(publishedPath("korzent/demo_pubkey.txt"), "utf8"));
  const expectations = Object.entries(published("korzent/vectors.expected.json"));
  expect(expectations).toHaveLength(4);
  for (const [name, { kind, receipt_id, signature, decision }] of expectations) {
    const parent = kind === "EXECUTION" ? published("korzent/eval_allow.receipt.json") : undefined;
    const verdict = verifyReceipt(published(`korzent/${name}.receipt.json`), demo, { parent });
    expect(verdict).toMatchObject({ valid: true, kind, receipt: { receipt_id, signature, decision } });
  }
  expect(KORZENT_PROTOCOL_ID).toBe(`korzent:1.0.0:${hashJson(published("korzent/receipt.schema.json"))}`);
});

itWithVectors("produces what the schema allows, and accepts nothing that it forbids", () => {
  const validate = publishedSchema("korzent/receipt.schema.json");
  for (const receipt of ALL) expect(validate(receipt)).toBe(true);
  const fields = new Set(ALL.flatMap(Object.keys));
  for (const receipt of ALL) {
    for (const field of fields) {
      for (const value of [undefined, null, 1, "", "ALLOW", "DENY", ZERO_HASH, hashJson(0)]) {
        const changed = resigned(receipt, { [field]: value });
        if (!validate(changed)) expect(codeOf(changed), `${field}: ${value}`).not.toBe("OK");
      }
    }
  }
});

it("produces this project's vectors, and the same bytes as an independent signer", () => {
  expect(ALL).toEqual(JSON.parse(readFileSync(new URL("fixtures/receipts.json", import.meta.url), "utf8")));
  for (const receipt of ALL) expect(receipt).toEqual(resigned(receipt));
  expect(ALL.map((receipt) => codeOf(receipt))).toEqual(["OK", "OK", "OK", "OK"]);
});

it.each([
  [allow, { protocol: "Korzent" }, "PROTOCOL_MISMATCH"],
  [allow, { protocol_version: "1.0.1" }, "PROTOCOL_VERSION_MISMATCH"],
  [allow, { schema_hash: hashJson(0) }, "SCHEMA_HASH_MISMATCH"],
  [allow, { trust_root_id: undefined }, "MISSING_FIELD"],
  [allow, { note: "x" }, "UNKNOWN_FIELD"],
  [allow, { constructor: "x" }, "UNKNOWN_FIELD"],
  [execution, { deny_code: "INTERNAL_ERROR" }, "UNKNOWN_FIELD"],
  [allow, { timestamp_utc: "2026-01-01T00:00:00+01:00" }, "INVALID_FIELD"],
  [allow, { epoch_hash: `${hashJson(0)}\n` }, "INVALID_FIELD"],
  [execution, { decision: "DENY" }, "INVALID_DECISION"],
  [attempt, { decision: "ALLOW" }, "INVALID_DECISION"],
  [attempt, { deny_code: "OTHER" }, "INVALID_DENY_CODE"],
  [attempt, { deny_code: undefined }, "MISSING_FIELD"],
  [attempt, { deny_message: "" }, "INVALID_FIELD"],
  [attempt, { deny_message: "x".repeat(257) }, "INVALID_FIELD"],
  [attempt, { deny_message: "😀".repeat(256) }, "OK"],
  [attempt, { deny_message: undefined }, "OK"],
  [attempt, { intent_hash: ZERO_HASH }, "ZERO_HASH_FORBIDDEN"],
  [attempt, { inputs_snapshot_hash: ZERO_HASH }, "ZERO_HASH_FORBIDDEN"],
  [deny, { policy_pack_hash: ZERO_HASH }, "ZERO_HASH_FORBIDDEN"],
  [execution, { epoch_hash: ZERO_HASH }, "ZERO_HASH_FORBIDDEN"],
  [allow, { trust_root_id: "other" }, "TRUST_ROOT_UNKNOWN"],
  [allow, { signing_key_id: "k2" }, "SIGNING_KEY_UNKNOWN"],
])("judges signed case %#", (receipt, changes, code) =>
  expect(codeOf(resigned(receipt, changes))).toBe(code),
);

it("refuses tampering, another key and a second spelling of the signature", () => {
  expect(codeOf({ ...deny, decision: "ALLOW" })).toBe("RECEIPT_ID_MISMATCH");
  expect(codeOf({ ...allow, signature: deny.signature })).toBe("INVALID_SIGNATURE");
  const twin = allow.signature.slice(0, 85) + String.fromCharCode(allow.signature.charCodeAt(85) + 1);
  expect(Buffer.from(twin, "base64url")).toEqual(Buffer.from(allow.signature, "base64url"));
  expect(codeOf({ ...allow, signature: twin })).toBe("INVALID_SIGNATURE");
  expect(verifyReceipt(allow, [generateSigningKey()]).code).toBe("INVALID_SIGNATURE");
  expect(verifyReceipt(allow, []).code).toBe("TRUST_ROOT_UNKNOWN");
});

it("checks an attempt's intent against its driver", () => {
  const { deny_code, inputs_snapshot_hash } = attempt;
  const intent = {
    kind: "ATTEMPT",
    route: "/v1/actions/governed",
    deny_code,
    inputs_snapshot_hash,
    driver: "",
  };
  expect(attempt.intent_hash).toBe(hashJson(intent));
  expect([codeOf(attempt, { driver: "" }), codeOf(attempt, { driver: "shop" })]).toEqual([
    "OK",
    "ATTEMPT_INTENT_MISMATCH",
  ]);
});

it("checks the link to a parent", () => {
  const under = (parent: { receipt_id: string }) =>
    codeOf(resigned(execution, { parent_receipt_id: parent.receipt_id }), { parent });
  expect([allow, deny, execution].map(under)).toEqual(["OK", "PARENT_NOT_ALLOW", "PARENT_NOT_ALLOW"]);
  expect(codeOf(execution, { parent: { ...allow, signature: deny.signature } })).toBe("PARENT_INVALID");
  expect(codeOf(execution, { parent: resigned(allow, { timestamp_utc: "2026-01-01T00:00:00Z" }) })).toBe(
    "PARENT_MISMATCH",
  );
  expect(codeOf(resigned(execution, { intent_hash: hashJson(0) }), { parent: allow })).toBe(
    "PARENT_MISMATCH",
  );
});

it("neither throws on nor accepts any value in any field", () => {
  const refused = fc.property(
    fc.constantFrom(...Object.keys(execution)),
    fc.anything({ withBigInt: true }),
    (field, value) => {
      expect([codeOf(value), codeOf({ ...execution, [field]: value })]).not.toContain("OK");
    },
  );
  fc.assert(refused, { seed: 1, numRuns: 500 });
});
