/** What is legal in a register and still likely to be a mistake. */
import { utcDate } from "../../core/calendar.js";
import type { ClaimValue } from "../../core/credential/claims.js";
import { quoted } from "../../core/json/place.js";
import { BUILT_IN_POLICIES } from "../../core/policy/built-in.js";
import { foldName, type Header } from "./header.js";
import { columnLetter } from "./sheet.js";
import type { Row } from "./table.js";

const LOOKALIKES = {
  expires: /expir|valid(?:until|to|thr)|enddate/,
  notBefore: /validfrom|startdate/,
};

export function unusedValidityColumns({ names, columns }: Header): string[] {
  const used = new Set(columns.values());
  return Object.entries(LOOKALIKES).flatMap(([field, pattern]) => {
    const name = names.find((candidate, at) => !used.has(at) && pattern.test(foldName(candidate)));
    if (!name || columns.has(field)) return [];
    return `Column ${quoted(name)} is only passed through. If it is the credential's ${field}, use --map.`;
  });
}

/** Policies compare text exactly, so "Medical Doctor" would never pass for "medical_doctor". */
export function nearSpellings(
  claim: string,
  values: (ClaimValue | undefined)[],
  rows: { number: number }[],
): string[] {
  const asked = BUILT_IN_POLICIES.flatMap(({ parameters }) => Object.entries(parameters))
    .filter(([name]) => name === claim)
    .map(([, value]) => String(value));
  const first = new Map(asked.map((value) => [foldName(value), { value, source: `a policy's "${value}"` }]));
  for (const [at, value] of values.entries()) {
    if (typeof value !== "string") continue;
    const [folded, row] = [foldName(value), `row ${rows[at]?.number}`];
    const earlier = first.get(folded);
    if (!earlier) first.set(folded, { value, source: row });
    else if (earlier.value !== value) {
      return [
        `In ${claim}, ${row} differs from ${earlier.source} only in case or spacing. Policies compare text exactly.`,
      ];
    }
  }
  return [];
}

/** Two stray quotation marks in one column make the rows between them a single, well-formed cell. */
export function swallowedRows({ sheet: { separator } }: Header, rows: Row[]): string[] {
  if (separator === undefined) return [];
  const separatorsIn = (text: string): number => text.split(separator).length - 1;
  for (const { number, cells } of rows) {
    const column = cells.findIndex((cell, at) => {
      if (typeof cell !== "string" || !/[\r\n]/.test(cell)) return false;
      const lastLine = cell.split(/[\r\n]/).at(-1) ?? "";
      return separatorsIn(lastLine) === at && separatorsIn(cell) >= cells.length - 1;
    });
    if (column < 0) continue;
    return [
      `Row ${number}, column ${columnLetter(column)} holds lines that look like rows, and they were read as one value. ` +
        "If they are rows, remove the quotation marks around them.",
    ];
  }
  return [];
}

/** A spreadsheet turns a year typed as 29 into 2029. */
export function futureBirths(values: (ClaimValue | undefined)[], rows: Row[], now: number): string[] {
  const today = utcDate(now);
  const [first, ...more] = rows.filter((_, at) => String(values[at]) > today);
  if (!first) return [];
  return [
    `The birthDate is in the future in row ${first.number}${more.length > 0 ? ` and ${more.length} more` : ""}.`,
  ];
}
