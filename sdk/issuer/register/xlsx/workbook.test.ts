import { readFileSync } from "node:fs";
import { strToU8, zipSync } from "fflate";
import { expect, it } from "vitest";
import { BUILT_IN_SCHEMAS } from "../../../core/credential/schema.js";
import { readRegister } from "../read.js";

const read = (file: Uint8Array, options = {}) =>
  readRegister(Buffer.from(file), BUILT_IN_SCHEMAS.identity, options);
const birthDates = (file, options?) => read(file, options).entries.map(({ claims }) => claims.birthDate);

const text = (value: string) => `<x:c t="inlineStr"><x:is><x:t>${value}</x:t></x:is></x:c>`;
const date = (serial: number) => `<x:c s="1"><x:v>${serial}</x:v></x:c>`;

/** A minimal workbook as other writers make them: prefixes, inline strings, no addresses. */
function workbook(sheets: Record<string, string[]>, { date1904 = 0, hidden = "", before = "" } = {}) {
  const names = Object.keys(sheets);
  const listed = names.map(
    (name) => `<sheet name="${name}" state="${name === hidden ? "hidden" : "visible"}" r:id="${name}"/>`,
  );
  const related = [...names, "styles"].map(
    (name) => `<Relationship Id="${name}" Type="a/${name}" Target="/xl/${name}.xml"/>`,
  );
  const parts = {
    "xl/workbook.xml": `<workbook><workbookPr date1904="${date1904}"/>${listed.join("")}</workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${related.join("")}</Relationships>`,
    "xl/styles.xml": '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>',
  };
  for (const [name, cells] of Object.entries(sheets)) {
    const rows = [text("reference") + text("birthDate"), ...cells.map((cell, at) => text(`R${at}`) + cell)];
    parts[`xl/${name}.xml`] =
      `${before}<x:worksheet>${rows.map((row) => `<x:row>${row}</x:row>`).join("")}</x:worksheet>`;
  }
  return Buffer.from(
    zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)]))),
  );
}

it("finds the table on a later sheet, with its formats, formulas and rich text", () => {
  expect(read(readFileSync(new URL("../fixtures/residents.xlsx", import.meta.url))).entries).toMatchObject([
    { reference: "001001", claims: { birthDate: "1990-05-17" }, otherCells: ["Århus"] },
    { reference: "DK-1002", claims: { birthDate: "1931-02-03" }, otherCells: ["A & B"] },
  ]);
});

it("follows the workbook's date system", () => {
  expect(birthDates(workbook({ A: [date(31_548)] }, { date1904: 1 }))).toEqual(["1990-05-17"]);
  const unformatted = workbook({ A: ["<x:c><x:v>31548</x:v></x:c>"] }, { date1904: 1 });
  expect(birthDates(unformatted, { serialDates: true })).toEqual(["1990-05-17"]);
});

it("asks which sheet when two visible ones hold a register", () => {
  const sheets = { Old: [date(33_010)], New: [date(33_011)] };
  expect(() => read(workbook(sheets))).toThrow(/"Old", "New".*--sheet/);
  expect(birthDates(workbook(sheets), { sheet: "new" })).toEqual(["1990-05-18"]);
  expect(birthDates(workbook(sheets, { hidden: "Old" }))).toEqual(["1990-05-18"]);
  expect(() => read(workbook(sheets), { sheet: "Third" })).toThrow(/no sheet called/);
});

it("notices a column that a spreadsheet half converted in the wrong order", () => {
  expect(() => read(workbook({ A: [date(32_875), text("17/05/1990")] }))).toThrow(/row 3, column B.*swapped/);
  expect(birthDates(workbook({ A: [date(33_010), text("18/05/1990")] }))).toEqual([
    "1990-05-17",
    "1990-05-18",
  ]);
});

it("refuses a workbook that is damaged or past a limit", () => {
  const good = workbook({ A: [date(33_010)] });
  const claimingSize = (size: number, file = Buffer.from(good)) => {
    file.writeUInt32LE(size, file.lastIndexOf("PK\x01\x02", undefined, "latin1") + 24);
    return file;
  };
  expect(() => read(claimingSize(2 ** 31))).toThrow(/unpacks to more than 192 MB/);
  const damaged = [
    good.subarray(0, 300),
    claimingSize(500, workbook({ A: [" ".repeat(2 ** 22)] })),
    workbook({ A: [text("&a;")] }, { before: '<!DOCTYPE a [<!ENTITY a "1990-05-17">]>' }),
    workbook({ A: ["<a>".repeat(100) + "</a>".repeat(100)] }),
    workbook({ A: ['<x:c t="s"><x:v>5</x:v></x:c>'] }),
    workbook({ A: ['</x:row><x:row r="1">'] }),
    zipSync({ "content.xml": strToU8("<a/>") }),
  ];
  for (const file of damaged) expect(() => read(file)).toThrow(/damaged or is not xlsx/);
  expect(() => read(workbook({ A: ['<x:c r="XFD2"><x:v>1</x:v></x:c>'] }))).toThrow(/256 columns/);
});

it("keeps the size of a number that is not a safe integer", () => {
  const numbers = ["1e20", "1e-10", "12.5", "0.30000000000000004", "99.99999999999999", "100000000000000.02"];
  const cells = numbers.map((number) => `${date(33_010)}<x:c><x:v>${number}</x:v></x:c>`);
  const passed = read(workbook({ A: cells })).entries.map(({ otherCells }) => otherCells[0]);
  expect(passed.map(Number)).toEqual([1e20, 1e-10, 12.5, 0.3, 100, 1e14]);
  expect(passed.slice(2, 5)).toEqual(["12.5", "0.3", "100"]);
});
