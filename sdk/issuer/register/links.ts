import { isAscii } from "node:buffer";
import { stringify } from "csv-stringify/sync";
import { utcDate } from "../../core/calendar.js";
import { claimUrlOf, txCodeOf } from "../offers/codes.js";
import type { Placement } from "../offers/place.js";
import { readSettings } from "../settings.js";
import type { Store } from "../store/store.js";
import { foldName } from "./header.js";
import type { Register } from "./read.js";

/** The start of a cell, or a place where a spreadsheet that expects another separator would start one. */
const FORMULA_START = /(?<=^|[;\t\r\n])(?=[\s"]{0,64}[=+\-@＝＋－＠]|[\s"]{65})/g;

export function asPlainText(cell: string): string {
  return cell.replace(FORMULA_START, "'");
}

function csvLine(cells: string[]): Buffer {
  return Buffer.from(
    stringify([cells.map(asPlainText)], { record_delimiter: "\r\n", quoted_match: /[;\t\r\n]/ }),
  );
}

/** The mail merge: a line for each row of the register, in its order, and none of its claims. */
export function linksCsv(store: Store, { entries, otherNames }: Register, placements: Placement[]): Buffer {
  const { origin } = readSettings(store);
  const hasTxCodes = placements.some(({ offer }) => offer?.needsTxCode);
  const ours = ["claimUrl", ...(hasTxCodes ? ["txCode"] : []), "claimBefore", "claimStatus"];
  const theirs = otherNames.map((name) =>
    ["reference", ...ours].some((own) => foldName(own) === foldName(name)) ? `${name} (register)` : name,
  );
  const lines = [csvLine(["reference", ...theirs, ...ours])];
  for (const [at, { reference, otherCells }] of entries.entries()) {
    const { outcome = "", offer } = placements[at] ?? {};
    const txCode = hasTxCodes ? [offer?.needsTxCode ? txCodeOf(store, offer.seed) : ""] : [];
    const [url, before] = offer ? [claimUrlOf(store, origin, offer.seed), utcDate(offer.closesAt)] : ["", ""];
    lines.push(csvLine([reference, ...otherCells, url, ...txCode, before, outcome]));
  }
  // Without the mark, Excel and Word read accents in the local code page.
  return Buffer.concat(lines.every(isAscii) ? lines : [Buffer.from("\ufeff"), ...lines]);
}
