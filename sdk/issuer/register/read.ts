import { DAY, dateToSeconds } from "../../core/calendar.js";
import type { Claims } from "../../core/credential/claims.js";
import type { CredentialSchema } from "../../core/credential/schema.js";
import { LAST_MIDNIGHT, type Wanted } from "../offers/place.js";
import { readClaim, readDates, readReferences, type ColumnSource } from "./columns.js";
import type { DateOrder } from "./dates.js";
import { futureBirths, nearSpellings, swallowedRows, unusedValidityColumns } from "./doubts.js";
import { gatherFaults, type Faults } from "./faults.js";
import { findHeader, type Header } from "./header.js";
import { columnLetter, refuseRegister, textOf } from "./sheet.js";
import { dataRows, sheetsOf, type Row } from "./table.js";

export interface RegisterOptions {
  /** Each `COLUMN=FIELD`. */
  map?: string[];
  dateOrder?: DateOrder;
  serialDates?: boolean;
  encoding?: string;
  sheet?: string;
  /** Unix seconds. With it, a birth date in the future gives a warning. */
  now?: number;
  onRow?: (count: number) => void;
}

export interface Register {
  entries: (Wanted & { otherCells: string[] })[];
  /** The headings of the columns that only pass through. */
  otherNames: string[];
  warnings: string[];
}

function otherColumns({ sheet, names, columns }: Header, rows: Row[], faults: Faults): number[] {
  const filled = new Set(names.flatMap((name, column) => (name ? [column] : [])));
  for (const { number, cells } of rows) {
    for (const [column, cell] of cells.entries()) {
      if (filled.has(column) || textOf(cell) === "") continue;
      // In a text file, an unquoted separator has pushed the row's later values into the wrong columns.
      if (sheet.name !== undefined || column < names.length) filled.add(column);
      else
        faults.add(
          number,
          column,
          "is beyond the header's last column; quote any value that holds the separator",
        );
    }
  }
  for (const column of columns.values()) filled.delete(column);
  return [...filled].sort((a, b) => a - b);
}

/** Reads a whole CSV, TSV or xlsx register, or throws with the row and column of each mistake. */
export function readRegister(
  bytes: Buffer,
  schema: CredentialSchema,
  options: RegisterOptions = {},
): Register {
  const warnings: string[] = [];
  const header = findHeader(
    sheetsOf(bytes, options, (warning) => warnings.push(warning)),
    schema,
    options.map,
  );
  const rows = dataRows(header, options.onRow);
  if (rows.length === 0) refuseRegister(`There are no rows below the header in row ${header.row}`);

  const faults = gatherFaults(header.names);
  const serial = options.serialDates ? { from1904: header.sheet.from1904 } : undefined;
  const source: ColumnSource = { rows, faults, dateOrder: options.dateOrder, serial };
  const columnOf = (field: string): number => header.columns.get(field) ?? -1;
  const others = otherColumns(header, rows, faults);
  const references = readReferences(source, columnOf("reference"));
  const claims = schema.claims.map((claim) => ({
    claim,
    values: readClaim(source, columnOf(claim.name), claim),
  }));
  const [starts, ends] = ["notBefore", "expires"].map((field) => readDates(source, columnOf(field), true));

  const entries = rows.map(({ number, cells }, at) => {
    const [notBefore, lastDay] = [starts?.[at], ends?.[at]].map((date) =>
      date ? dateToSeconds(date) : undefined,
    );
    // `expires` is the last good day. Registers write 9999-12-31 for "never".
    const expiresAt = lastDay === undefined ? undefined : Math.min(lastDay + DAY, LAST_MIDNIGHT);
    if ((notBefore ?? -Infinity) >= (expiresAt ?? LAST_MIDNIGHT)) {
      faults.add(number, columnOf("notBefore"), "is after the day on which the credential expires");
    }
    return {
      reference: references[at] ?? "",
      claims: Object.fromEntries(claims.map(({ claim, values }) => [claim.name, values[at]])) as Claims,
      notBefore: notBefore && Math.max(notBefore, 0),
      expiresAt,
      otherCells: others.map((column) => textOf(cells[column])),
    };
  });
  faults.throwIfAny();

  warnings.push(...unusedValidityColumns(header), ...swallowedRows(header, rows));
  for (const { claim, values } of claims) {
    if (claim.type === "text" && !claim.format) warnings.push(...nearSpellings(claim.name, values, rows));
    if (claim.type === "date" && claim.name === "birthDate" && options.now !== undefined) {
      warnings.push(...futureBirths(values, rows, options.now));
    }
  }
  const otherNames = others.map((column) => header.names[column] || `column ${columnLetter(column)}`);
  return { entries, otherNames, warnings };
}
