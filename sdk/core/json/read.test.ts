import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { EWalletError } from "../errors.js";
import { readJsonFile } from "./file.js";
import { readJson } from "./read.js";

const SEEDED = { seed: 8785, numRuns: 500 };

describe("readJson", () => {
  it("reads what JSON.parse reads", () => {
    const agree = fc.property(fc.jsonValue({ stringUnit: "binary" }), fc.nat(3), (value, indent) => {
      const text = JSON.stringify(value, null, indent);
      expect(JSON.stringify(readJson(Buffer.from(text)))).toBe(JSON.stringify(JSON.parse(text)));
    });
    fc.assert(agree, SEEDED);
  });

  it("agrees with JSON.parse on token soup, but for its own stricter rules", () => {
    const tokens = [...'{}[],:"\\ \n\t-+.0e1u/\u00a0', '"a"', "true", "null", "d800", "nul", "01"];
    let accepted = 0;
    const agree = fc.property(fc.array(fc.constantFrom(...tokens), { maxLength: 6 }), (parts) => {
      const text = parts.join("");
      let value;
      try {
        value = readJson(text);
      } catch (error) {
        expect(error).toBeInstanceOf(EWalletError);
        if (!/duplicate|surrogate|too large/.test(String(error))) expect(() => JSON.parse(text)).toThrow();
        return;
      }
      accepted++;
      expect(value).toEqual(JSON.parse(text));
    });
    fc.assert(agree, { ...SEEDED, numRuns: 4000 });
    expect(accepted).toBeGreaterThan(50);
  });

  it.each([
    ['{"a":1,\n "\\u0061":2}', 'line 2, column 2: duplicate key "a"'],
    ['{"__proto__":1,"__proto__":2}', "duplicate key"],
    ['["😀", "\\ud800"]', "line 1, column 7: lone surrogate"],
    ['{"\\udc00":1}', "lone surrogate"],
    ['"\ud800"', "lone surrogate"],
    ["[1,]", "column 4: expected a value"],
    ['{"a":1,}', "JSON has no trailing commas"],
    ["// note\n1", "JSON has no comments"],
    ["[01]", "expected a comma"],
    ["1e999", "too large"],
    ["1 2", "more text"],
    ['"a\tb"', "control character"],
    ['"\\x41"', "unknown escape"],
    ['"abc', "never closed"],
    ["", "the text ends"],
    ["\uFEFF{}", "expected a value"],
  ])("refuses %j", (text, message) => expect(() => readJson(text)).toThrow(message));

  it.each(["ff", "c0af", "eda080", "f4908080", "e282"])("refuses the bytes %s, with their place", (bad) => {
    const bytes = Buffer.concat([Buffer.from('[\n"é'), Buffer.from(bad, "hex"), Buffer.from('"]')]);
    expect(() => readJson(bytes)).toThrow("Invalid UTF-8 at line 2, column 3");
  });

  it("keeps __proto__ as an ordinary key", () => {
    const value = readJson('{"__proto__":{"admin":true},"constructor":1}') as object;
    expect(Object.keys(value)).toEqual(["__proto__", "constructor"]);
    expect("admin" in value).toBe(false);
  });

  it("holds to its limits exactly", () => {
    expect(readJson("[[1]]", { maxDepth: 2 })).toEqual([[1]]);
    expect(() => readJson("[[{}]]", { maxDepth: 2 })).toThrow("deeper than 2");
    expect(() => readJson("[".repeat(1e6), { maxDepth: 1e9 })).toThrow("deeper than 256");
    expect(readJson('"éé"', { maxBytes: 6 })).toBe("éé");
    expect(() => readJson('"éé"', { maxBytes: 5 })).toThrow("larger than 5 bytes");
  });

  it("never rounds an integer", () => {
    const exact = (text: string) => readJson(text, { integersOnly: true });
    expect(exact("[9007199254740993,-9007199254740992,1.0,12e2,1200e-2,-0,0e999]")).toEqual([
      9007199254740993n,
      -9007199254740992n,
      1,
      1200,
      12,
      0,
      0,
    ]);
    for (const text of [
      "0.5",
      "1.0000000000000000001",
      "1e-400",
      "1e21",
      "9007199254740993.0",
      "1".repeat(1001),
    ]) {
      expect(() => exact(text), text).toThrow("not an exact integer");
    }
  });
});

describe("readJsonFile", () => {
  const text = '{\r\n  "by": "Århus 😀"\r\n}\r\n';
  const utf16 = (content: string) => Buffer.from(content, "utf16le");

  it.each([
    ["UTF-8 with a mark", Buffer.from(`\uFEFF${text}`)],
    ["UTF-16LE", utf16(`\uFEFF${text}`)],
    ["UTF-16BE", utf16(`\uFEFF${text}`).swap16()],
    ["UTF-16LE without a mark", utf16(text)],
    ["UTF-16BE without a mark", utf16(text).swap16()],
  ])("reads %s", (_, bytes) => expect(readJsonFile(bytes)).toEqual({ by: "Århus 😀" }));

  it("takes a file that was read as text", () => {
    expect(readJsonFile('\uFEFF{"a":1}\r\n')).toEqual({ a: 1 });
  });

  it("does not guess at other encodings", () => {
    expect(() => readJsonFile(Buffer.from('"Århus"', "latin1"))).toThrow("save the text as UTF-8");
    expect(() => readJsonFile(utf16('\uFEFF"\ud800"'))).toThrow("Invalid UTF-16");
    expect(() => readJsonFile(Buffer.from("fffe000031000000", "hex"))).toThrow("UTF-32");
  });
});
