import { walkXml } from "./xml.js";

/** What a cell's number format says about its meaning. */
export interface NumberStyle {
  isDate: boolean;
  /** A format such as 00000 shows leading zeros, which belong to a reference or a postcode. */
  digits: number;
}

/** ECMA-376 part 1, 18.8.30: the built-in formats that show a date, East Asian ones included. */
const BUILT_IN_DATES = new Set([14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58]);

function styleOf(id: number, code: string | undefined): NumberStyle {
  if (code === undefined) return { isDate: BUILT_IN_DATES.has(id), digits: 0 };
  const placeholders = code.slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, "");
  return { isDate: /[dy]/i.test(placeholders), digits: /^0{1,32}$/.test(code) ? code.length : 0 };
}

/** By the `s` attribute of a cell. */
export function readStyles(part: Buffer | undefined): NumberStyle[] {
  const codes = new Map<number, string | undefined>();
  const ids: number[] = [];
  let section = "";
  walkXml(part, {
    open(name, { numFmtId, formatCode }) {
      if (["numFmts", "cellXfs", "cellStyleXfs", "dxfs"].includes(name)) section = name;
      if (name === "numFmt" && section === "numFmts") codes.set(Number(numFmtId), formatCode);
      if (name === "xf" && section === "cellXfs") ids.push(Number(numFmtId));
    },
  });
  return ids.map((id) => styleOf(id, codes.get(id)));
}
