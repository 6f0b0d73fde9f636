import type { CredentialSchema } from "../../core/credential/schema.js";
import { EWalletError } from "../../core/errors.js";
import { quoted } from "../../core/json/place.js";
import { columnLetter, refuseRegister, textOf, type Cell, type Sheet } from "./sheet.js";

/** Titles and export details may fill this many rows above the header. */
const SEARCH_ROWS = 100;

export interface Header {
  sheet: Sheet;
  row: number;
  /** As the file writes them. */
  names: string[];
  /** The column of `reference`, of each claim, and of `expires` and `notBefore` where they exist. */
  columns: Map<string, number>;
}

export const foldName = (name: string): string =>
  name
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[\s_\-\p{Cf}]/gu, "")
    .replaceAll("licence", "license");

const requiredFields = ({ claims }: CredentialSchema): string[] => [
  "reference",
  ...claims.map(({ name }) => name),
];

/** The heading of each renamed field. `COLUMN=FIELD` is also understood the other way round. */
function headingsFor(schema: CredentialSchema, renames: string[]): Map<string, string> {
  const fields = [...requiredFields(schema), "expires", "notBefore"];
  const fieldCalled = (name: string): string | undefined =>
    fields.find((field) => field === name) ?? fields.find((field) => foldName(field) === foldName(name));
  const renamed = new Map<string, string>();
  for (const rename of renames) {
    const cut = rename.lastIndexOf("=");
    const [left, right] = [rename.slice(0, cut), rename.slice(cut + 1)];
    const [field, heading] = fieldCalled(right) ? [fieldCalled(right), left] : [fieldCalled(left), right];
    if (cut < 1 || !field || renamed.has(field)) {
      const form = `COLUMN=FIELD, once for each of ${fields.join(", ")}`;
      throw new EWalletError("USAGE", `Cannot use --map ${quoted(rename)}: write ${form}`);
    }
    renamed.set(field, heading);
  }
  return renamed;
}

function topRows(sheet: Sheet, onFault: (error: EWalletError) => void): [Cell[], number][] {
  const rows: [Cell[], number][] = [];
  try {
    sheet.read((cells, row) => rows.push([cells, row]), SEARCH_ROWS);
  } catch (error) {
    // Under the wrong separator a good file may not parse; under the right one the full reading says why.
    if (!(error instanceof EWalletError)) throw error;
    onFault(error);
  }
  return rows;
}

function checkUnique({ row, names, columns }: Header): void {
  for (const column of columns.values()) {
    const name = names[column] ?? "";
    const twin = names.findIndex((other, at) => at > column && foldName(other) === foldName(name));
    if (twin < 0) continue;
    refuseRegister(
      `Row ${row}: columns ${columnLetter(column)} and ${columnLetter(twin)} are both ${quoted(name)}`,
    );
  }
}

/** The first row that names every needed column. Without one, the error describes the nearest row. */
export function findHeader(sheets: Sheet[], schema: CredentialSchema, renames: string[] = []): Header {
  const renamed = headingsFor(schema, renames);
  const needed = [...new Set([...requiredFields(schema), ...renamed.keys()])];
  const taken = new Set([...renamed.values()].map(foldName));
  const describe = (sheet: Sheet, [cells, row]: [Cell[], number]): Header => {
    const names = cells.map(textOf);
    const folded = names.map(foldName);
    const columns = new Map<string, number>();
    for (const field of new Set([...needed, "expires", "notBefore"])) {
      const column = folded.indexOf(foldName(renamed.get(field) ?? field));
      if (column >= 0 && (renamed.has(field) || !taken.has(foldName(field)))) columns.set(field, column);
    }
    return { sheet, row, names, columns };
  };
  const missingFrom = ({ columns }: Header): string[] => needed.filter((field) => !columns.has(field));

  const faults: EWalletError[] = [];
  const tops = sheets.map((sheet) =>
    topRows(sheet, (fault) => faults.push(fault)).map((row) => describe(sheet, row)),
  );
  const [header, ...others] = tops.flatMap((rows) => rows.find((row) => missingFrom(row).length === 0) ?? []);
  if (header?.sheet.name !== undefined && others.length > 0) {
    const names = [header, ...others].map(({ sheet }) => quoted(sheet.name ?? "")).join(", ");
    refuseRegister(`Several sheets hold a register: ${names}. Choose one with --sheet NAME.`);
  }
  if (header && (header.sheet.name === undefined || faults.length === 0))
    return (checkUnique(header), header);
  if (faults[0] && (header || faults.length === sheets.length)) throw faults[0];

  const width = ({ names }: Header): number => names.filter(Boolean).length;
  const [nearest] = tops.flat().sort((a, b) => b.columns.size - a.columns.size || width(b) - width(a));
  if (!nearest || width(nearest) === 0) return refuseRegister("The file is empty");
  const missing = missingFrom(nearest);
  // A row with no known heading may be a person's, so its cells are not repeated.
  const seen =
    nearest.columns.size > 0
      ? ` Row ${nearest.row} has ${nearest.names.slice(0, 20).filter(Boolean).map(quoted).join(", ")}.`
      : "";
  return refuseRegister(
    `No column is called ${missing.map((field) => quoted(renamed.get(field) ?? field)).join(" or ")}.${seen} ` +
      `If it has another name, add --map "ITS NAME=${missing[0]}".`,
  );
}
