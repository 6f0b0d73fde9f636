import { EWalletError } from "../../core/errors.js";

export const MAX_REGISTER_BYTES = 64 * 1024 * 1024;
export const MAX_ROWS = 500_000;
/** Empty rows count here: it is the height of a spreadsheet. */
export const LAST_ROW = 1_048_576;
export const MAX_COLUMNS = 256;

/** Text, or a workbook cell that is formatted as a date, as `YYYY-MM-DD`. */
export type Cell = string | { date: string };

/** One table in a file: a workbook's sheet, or a text file split at one separator. */
export interface Sheet {
  /** Only a workbook's sheets have one. */
  name?: string;
  /** Only a text file has one. */
  separator?: string;
  /** Whether serial dates count from 1904, as in old Mac workbooks. */
  from1904?: boolean;
  /** Rows are numbered as a spreadsheet shows them. Stops after row `lastRow`. */
  read(onRow: (cells: Cell[], row: number) => void, lastRow?: number): void;
}

export function refuseRegister(message: string): never {
  throw new EWalletError("INVALID_REGISTER", message);
}

const isPadding = (character: string): boolean =>
  /[\s\0\u200b\u2060\u200e\u200f\u202a\u202c]/.test(character);

/** The cell without the padding, seen or unseen, that exports put around it. */
export function textOf(cell: Cell | undefined): string {
  if (typeof cell !== "string") return cell?.date ?? "";
  let [start, end] = [0, cell.length];
  while (start < end && isPadding(cell.charAt(start))) start++;
  while (start < end && isPadding(cell.charAt(end - 1))) end--;
  return cell.slice(start, end);
}

/** 0 is A, 26 is AA. */
export function columnLetter(index: number): string {
  return (
    (index >= 26 ? columnLetter(Math.floor(index / 26) - 1) : "") + String.fromCharCode(65 + (index % 26))
  );
}
