import { createHash } from "node:crypto";
import * as v from "valibot";
import { expect, it } from "vitest";
import { FIELD_MODULUS, FieldElement, hashRef, hashRefToField, hashText } from "./field.js";

it.each(["", "DK", "læge 😀"])("hashes %j to the first 31 bytes of its SHA-256", (text) => {
  const expected = BigInt(`0x${createHash("sha256").update(text).digest("hex").slice(0, 62)}`);
  expect([hashText(text), hashRefToField(hashRef(text))]).toEqual([expected, expected]);
});

it("gives each field element one spelling", () => {
  const isElement = (text) => v.is(FieldElement, text);
  expect(["0", "7", `${FIELD_MODULUS - 1n}`].map(isElement)).toEqual([true, true, true]);
  const wrong = [
    "",
    "07",
    "-1",
    "+1",
    " 1",
    "1\n",
    "0x1",
    "1e3",
    1,
    `${FIELD_MODULUS}`,
    `${FIELD_MODULUS * 10n}`,
  ];
  expect(wrong.filter(isElement)).toEqual([]);
});
