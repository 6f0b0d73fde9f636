import { createHash } from "node:crypto";
import fc from "fast-check";
import { expect, it } from "vitest";
import { checkZpk1, packZpk1 } from "./pack.js";
import { parseZpk1 } from "./string.js";

// The published digests of "abc".
const SHA256 = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
const BLAKE3 = "6437b3ac38465133ffb63b75273a8db548c558465d79db03fd359c6cd5bd9d85";
const GOOD = `ZPK1|canon=utf8_exact|algo=sha256|tag=invoice:v1|digest=${SHA256}`;
const sha256 = (data: string | Uint8Array) => createHash("sha256").update(data).digest("hex");
const digest = (payload: string | Uint8Array, canon) =>
  parseZpk1(packZpk1(payload, { canon, algo: "sha256" })).digest;

it("packs with both hashes, and a tag changes no digest", () => {
  expect(packZpk1("abc", { canon: "utf8_exact", algo: "sha256", tag: "invoice:v1" })).toBe(GOOD);
  expect(packZpk1("YWJj", { canon: "bytes_b64", algo: "blake3" })).toBe(
    `ZPK1|canon=bytes_b64|algo=blake3|digest=${BLAKE3}`,
  );
  expect(parseZpk1(GOOD)).toEqual({ canon: "utf8_exact", algo: "sha256", tag: "invoice:v1", digest: SHA256 });
});

it("hashes exact bytes, and the same bytes through base64", () => {
  const same = fc.property(fc.uint8Array(), (bytes) => {
    expect(digest(bytes, "utf8_exact")).toBe(sha256(bytes));
    expect(digest(Buffer.from(bytes).toString("base64"), "bytes_b64")).toBe(sha256(bytes));
  });
  fc.assert(same, { seed: 1, numRuns: 200 });
  expect(digest("\uFEFFa\r\n", "utf8_exact")).toBe(sha256(Buffer.from("efbbbf610d0a", "hex")));
});

it("hashes JSON in its RFC 8785 form, however it was saved", () => {
  const saved = Buffer.from('\uFEFF{ "b": 1.50,\r\n "a": "é" }', "utf16le");
  expect(digest(saved, "json_sorted_compact")).toBe(sha256('{"a":"é","b":1.5}'));
  expect(() => digest('{"a":1,"a":2}', "json_sorted_compact")).toThrow("duplicate key");
});

it("takes only strict base64, but for a file's last line end", () => {
  expect(digest("YWJj\r\n", "bytes_b64")).toBe(SHA256);
  for (const text of [
    "YQ",
    "YR==",
    "YW Jj",
    "YWJj\nYWJj",
    "-_-_",
    "YQ==YQ==",
    " YWJj",
    "YWJj\n\n",
    "YWJj====",
  ]) {
    expect(() => digest(text, "bytes_b64"), text).toThrow("strict base64");
  }
});

it("checks a string against a payload", () => {
  expect([checkZpk1(GOOD, "abc"), checkZpk1(GOOD, "abc\n"), checkZpk1(`${GOOD}\n`, "abc")]).toEqual([
    true,
    false,
    false,
  ]);
  expect(checkZpk1(GOOD.replace("utf8_exact", "json_sorted_compact"), "abc")).toBe(false);
});

it.each([
  ["ZPK1", "zpk1", "must begin"],
  ["ZPK1", "ZPK2", "must begin"],
  ["canon=utf8_exact|algo=sha256", "algo=sha256|canon=utf8_exact", "in that order"],
  [/(\|tag=.*)(\|digest=.*)/, "$2$1", "in that order"],
  ["|algo=sha256", "", "in that order"],
  ["|digest", "|tag=b|digest", "in that order"],
  [/$/, "|extra=1", "in that order"],
  ["canon=", "Canon=", "in that order"],
  ["utf8_exact", "utf16", "canon must be"],
  ["sha256", "SHA256", "algo must be"],
  [SHA256, SHA256.toUpperCase(), "lower-case hex"],
  [SHA256, SHA256.slice(1), "64"],
  [SHA256, `${SHA256}00`, "64"],
  ["invoice:v1", "", "not name=value"],
  ["invoice:v1", "a=b", "not name=value"],
  ["invoice:v1", "\ud800", "lone surrogate"],
  ["invoice:v1", "a\u001f", "control"],
  ["invoice:v1", "a".repeat(5000), "longer than"],
  ["|algo", "||algo", "not name=value"],
  [/$/, "|", "not name=value"],
])("refuses change %#", (from, to, message) => {
  expect(() => parseZpk1(GOOD.replace(from, to))).toThrow(message);
});

it("refuses every kind of white space at every place", () => {
  for (const space of " \t\n\v\f\r\u0085\u00a0\u1680\u2003\u200b\u2028\u2029\u202f\u205f\u3000\ufeff") {
    for (let at = 0; at <= GOOD.length; at++) {
      expect(() => parseZpk1(GOOD.slice(0, at) + space + GOOD.slice(at))).toThrow("white space");
    }
  }
});

it("packs any lawful tag and corrects no other", () => {
  const pack = (tag: string) => packZpk1("", { canon: "utf8_exact", algo: "blake3", tag });
  expect(parseZpk1(pack("årsrapport😀".repeat(10))).tag).toBe("årsrapport😀".repeat(10));
  for (const tag of ["", "a|b", "a=b", " a"]) expect(() => pack(tag)).toThrow("tag");
});
