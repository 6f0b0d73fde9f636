import { decodeRegister } from "./decode.js";
import { delimitedSheets } from "./delimited.js";
import { foldName, type Header } from "./header.js";
import { MAX_ROWS, refuseRegister, textOf, type Cell, type Sheet } from "./sheet.js";
import { workbookSheets } from "./xlsx/workbook.js";

/** A small workbook can point millions of cells at one long shared text. */
const MAX_CHARACTERS = 128 * 1024 * 1024;
const MAX_CELLS = 10_000_000;

export interface Row {
  number: number;
  cells: Cell[];
}

/** By content, not by the file's name: offices rename files freely. */
export function sheetsOf(
  bytes: Buffer,
  options: { encoding?: string; sheet?: string },
  warn: (message: string) => void,
): Sheet[] {
  const start = bytes.toString("hex", 0, 4);
  if (start === "504b0304") return workbookSheets(bytes, options.sheet);
  if (start === "d0cf11e0") {
    refuseRegister(
      "This is an old .xls workbook, or one with a password. Save it as xlsx or CSV, without one.",
    );
  }
  if (start === "25504446") refuseRegister("This is a PDF. Export the register as CSV or xlsx.");
  return delimitedSheets(decodeRegister(bytes, options.encoding, warn));
}

/** The rows below the header, without empty ones and the header's repeats at page breaks. */
export function dataRows(
  { sheet, row: headerRow, names, columns }: Header,
  onRow?: (count: number) => void,
): Row[] {
  const rows: Row[] = [];
  const repeatsHeader = (cells: Cell[]): boolean =>
    [...columns.values()].every(
      (column) => foldName(textOf(cells[column])) === foldName(names[column] ?? ""),
    );
  let [cellCount, characters] = [0, 0];
  sheet.read((cells, number) => {
    if (number <= headerRow || cells.every((cell) => textOf(cell) === "") || repeatsHeader(cells)) return;
    cellCount += cells.length;
    for (const cell of cells) characters += typeof cell === "string" ? cell.length : 0;
    if (rows.push({ number, cells }) > MAX_ROWS || cellCount > MAX_CELLS || characters > MAX_CHARACTERS) {
      const limits = `${MAX_ROWS.toLocaleString("en")} rows, ${MAX_CELLS.toLocaleString("en")} cells or 128 MB of text`;
      refuseRegister(`The register has more than ${limits}. Split it, and import the parts.`);
    }
    onRow?.(rows.length);
  });
  return rows;
}
