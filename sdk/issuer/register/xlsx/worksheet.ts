import { serialToDate } from "../dates.js";
import { LAST_ROW, MAX_COLUMNS, refuseRegister, type Cell, type Sheet } from "../sheet.js";
import type { NumberStyle } from "./styles.js";
import { richText, walkXml } from "./xml.js";
import { DAMAGED } from "./zip.js";

/** What all sheets of a workbook share. */
export interface Lookups {
  strings: string[];
  styles: NumberStyle[];
  from1904: boolean;
}

/** "C7" is 2. */
function columnOf(address: string): number {
  let column = 0;
  for (let at = 0; address.charCodeAt(at) >= 65; at++) column = column * 26 + address.charCodeAt(at) - 64;
  return column - 1;
}

function rowAfter(previous: number, stated: string | undefined): number {
  const row = Number(stated ?? previous + 1);
  return row > previous && row <= LAST_ROW && Number.isInteger(row) ? row : refuseRegister(DAMAGED);
}

function numberCell(value: string, style: NumberStyle | undefined, from1904: boolean): Cell {
  const number = Number(value);
  if (value === "" || !Number.isFinite(number)) return value;
  const date = style?.isDate ? serialToDate(number, from1904) : undefined;
  if (date) return { date };
  if (!Number.isSafeInteger(number)) return number.toPrecision(15).replace(/(\.\d*[1-9])0+$|\.0+$/, "$1");
  return number < 0 ? String(number) : String(number).padStart(style?.digits ?? 0, "0");
}

function cellOf({ t: type, s: style }: Record<string, string>, value: string, lookups: Lookups): Cell {
  if (value === "" || type === "str" || type === "e" || type === "inlineStr") return value;
  if (type === "s") return lookups.strings[Number(value)] ?? refuseRegister(DAMAGED);
  if (type === "b") return String(value === "1" || value === "true");
  if (type === "d") return { date: value.slice(0, 10) };
  return numberCell(value, lookups.styles[Number(style ?? 0)], lookups.from1904);
}

/** A formula gives the value that the spreadsheet last showed. Hidden rows are read like any other. */
export function worksheet(name: string, part: () => Buffer, lookups: Lookups): Sheet {
  return {
    name,
    from1904: lookups.from1904,
    read(onRow, lastRow = Infinity) {
      const inline = richText();
      let cells: Cell[] = [];
      let attributes: Record<string, string> = {};
      let [row, column, value] = [0, -1, ""];
      walkXml(part(), {
        open(tag, own) {
          if (tag === "row") [cells, row, column] = [[], rowAfter(row, own.r), -1];
          else if (tag === "c") [attributes, value, column] = [own, "", own.r ? columnOf(own.r) : column + 1];
          else inline.open(tag, own);
        },
        close(tag, text) {
          if (tag === "v") value = text;
          else if (tag === "is") value = inline.take();
          else if (tag === "row" && row <= lastRow)
            onRow(
              Array.from(cells, (cell) => cell ?? ""),
              row,
            );
          else if (tag !== "c") inline.close(tag, text);
          else if (value !== "") {
            if (column >= MAX_COLUMNS) refuseRegister(`Row ${row} has more than ${MAX_COLUMNS} columns`);
            cells[column] = cellOf(attributes, value, lookups);
          }
        },
        isDone: () => row > lastRow,
      });
    },
  };
}
