/** Reads one column of all rows at a time: a date's order is a property of its column. */
import { parseClaimValue, type ClaimValue } from "../../core/credential/claims.js";
import type { ClaimDefinition } from "../../core/credential/schema.js";
import { parseAs } from "../../core/parse.js";
import { Reference } from "../offers/create.js";
import { orderEvidence } from "./date-order.js";
import { readDate, type DateOrder, type DateReadings } from "./dates.js";
import type { Faults } from "./faults.js";
import { refuseRegister, textOf } from "./sheet.js";
import type { Row } from "./table.js";
import { readText, readValue } from "./values.js";

export interface ColumnSource {
  rows: Row[];
  faults: Faults;
  dateOrder?: DateOrder;
  serial?: { from1904?: boolean };
}

/** A value for each row, or undefined where the cell is empty or at fault. */
function readCells<Value>(
  { rows, faults }: ColumnSource,
  column: number,
  isOptional: boolean,
  read: (text: string, row: Row) => Value,
): (Value | undefined)[] {
  return rows.map((row) =>
    faults.attempt(row.number, column, () => {
      const text = textOf(row.cells[column]);
      return text === "" ? (isOptional ? undefined : refuseRegister("is empty")) : read(text, row);
    }),
  );
}

export function readReferences(source: ColumnSource, column: number): (string | undefined)[] {
  const seen = new Map<string, number>();
  return readCells(source, column, false, (text, { number, cells }) => {
    if (typeof cells[column] !== "string")
      refuseRegister("has been turned into a date; format the column as text");
    const reference = parseAs(Reference, readText(text), "INVALID_REGISTER", "cannot be used: it");
    if (seen.has(reference)) refuseRegister(`repeats the reference of row ${seen.get(reference)}`);
    seen.set(reference, number);
    return reference;
  });
}

export function readDates(source: ColumnSource, column: number, isOptional: boolean): (string | undefined)[] {
  const { rows, faults, dateOrder, serial } = source;
  const evidence = orderEvidence();
  const readings = readCells(source, column, isOptional, (text, { number, cells }): DateReadings => {
    const reading = readDate(readText(text), serial);
    if (typeof cells[column] === "string") evidence.note(reading, number);
    else evidence.noteTyped(text);
    return reading;
  });
  const settled = dateOrder ? { order: dateOrder } : evidence.settle();
  if ("fault" in settled) return (faults.add(settled.row, column, settled.fault), []);
  return rows.map(({ number }, at) => {
    const date = readings[at]?.[settled.order];
    if (readings[at] && !date)
      faults.add(number, column, `is not a date under --date-order ${settled.order}`);
    return date;
  });
}

export function readClaim(
  source: ColumnSource,
  column: number,
  claim: ClaimDefinition,
): (ClaimValue | undefined)[] {
  if (claim.type === "date") return readDates(source, column, false);
  const unnamed = { ...claim, name: "cannot be used: it" };
  return readCells(source, column, false, (text) => parseClaimValue(unnamed, readValue(claim, text)));
}
