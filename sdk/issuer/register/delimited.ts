import { CsvError, parse } from "csv-parse/sync";
import { LAST_ROW, MAX_COLUMNS, refuseRegister, type Sheet } from "./sheet.js";

const SEPARATORS = [",", ";", "\t", "|"];
const MAX_ROW_BYTES = 1024 * 1024;
const [CR, LF] = [13, 10];
const OPEN_QUOTE = "a quotation mark is never closed, or text follows its end";

/** What a stray opening quotation mark leaves when it has run on to the next one, rows further down. */
const looksRunOn = (cell: string, delimiter: string): boolean =>
  cell.startsWith('"') && /[\r\n]/.test(cell) && cell.includes(delimiter);

const isQuotedIn = (record: Buffer, cell: string): boolean =>
  record.includes(`"${cell.replaceAll('"', '""')}"`);

/**
 * Databases export without quoting, so a value may begin with a quotation, as in `"Bud" Smith`. Such a
 * line is split as it stands, unless one of its values is or may be quoted after all.
 */
function unquotedLine(rest: Buffer, delimiter: string): { cells: string[]; length: number } | undefined {
  let end = 0;
  while (end < rest.length && rest[end] !== CR && rest[end] !== LF) end++;
  if (end > MAX_ROW_BYTES) return undefined;
  const cells = rest.toString("utf8", 0, end).split(delimiter);
  const isQuoting = (cell: string): boolean => /^".*"$/.test(cell.trim()) || cell.split('"').length % 2 === 0;
  if (!cells.some((cell) => cell.includes('"')) || cells.some(isQuoting)) return undefined;
  return { cells, length: end + (rest[end] === CR && rest[end + 1] === LF ? 2 : 1) };
}

function sheetOf(data: Buffer, delimiter: string): Sheet {
  return {
    separator: delimiter,
    read(onRow, lastRow = LAST_ROW + 1) {
      let row = 0;
      let start = 0;
      const take = (cells: string[], end: number): null => {
        row++;
        if (
          cells.some((cell) => looksRunOn(cell, delimiter) && !isQuotedIn(data.subarray(start, end), cell))
        ) {
          refuseRegister(`Row ${row}: ${OPEN_QUOTE}`);
        }
        start = end;
        if (cells.slice(MAX_COLUMNS).some((cell) => cell.replaceAll(delimiter, ""))) {
          refuseRegister(`Row ${row} has more than ${MAX_COLUMNS} columns`);
        }
        onRow(cells.slice(0, MAX_COLUMNS), row);
        return null;
      };
      while (row < lastRow) {
        const from = start;
        try {
          parse(data.subarray(from), {
            delimiter,
            record_delimiter: ["\r\n", "\n", "\r"],
            trim: true,
            relax_quotes: true,
            relax_column_count: true,
            ignore_last_delimiters: MAX_COLUMNS + 1,
            max_record_size: MAX_ROW_BYTES,
            to: lastRow - row,
            on_record: (cells: string[], { bytes }) => take(cells, from + bytes),
          });
          return;
        } catch (error) {
          if (!(error instanceof CsvError)) throw error;
          // The library's own message quotes the cell, which may be a birth date.
          const cause =
            error.code === "CSV_MAX_RECORD_SIZE" ? `it is over 1 MB, or ${OPEN_QUOTE}` : OPEN_QUOTE;
          const line =
            unquotedLine(data.subarray(start), delimiter) ?? refuseRegister(`Row ${row + 1}: ${cause}`);
          take(line.cells, start + line.length);
        }
      }
    },
  };
}

/** Before parsing, which is slow on a million empty lines. */
function checkLineCount(text: string): void {
  const lineEnd = /\r\n?|\n/g;
  for (let lines = 1; lineEnd.test(text); lines++) {
    if (lines > LAST_ROW) refuseRegister(`The file has more than ${LAST_ROW.toLocaleString("en")} lines`);
  }
}

/** The ways to split a CSV or TSV text. The right one is whichever gives the header. */
export function delimitedSheets(text: string): Sheet[] {
  checkLineCount(text);
  const declared = /^"?sep=(.)"?[\r\n]/i.exec(text)?.[1];
  // Old exports end in Ctrl-Z, and text copied from a chat comes in a code fence.
  const data = Buffer.from((text.endsWith("\x1a") ? text.slice(0, -1) : text).replace(/^```\w*$/gm, ""));
  return (declared ? [declared] : SEPARATORS).map((separator) => sheetOf(data, separator));
}
