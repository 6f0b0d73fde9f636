import { EWalletError } from "../../core/errors.js";
import { quoted } from "../../core/json/place.js";
import { columnLetter, refuseRegister } from "./sheet.js";

const SHOWN = 20;
/** Past this, the file is plainly the wrong one and reading on only wastes time. */
const MOST = 1000;

/** Gathers a register's mistakes, so that one run shows them all. It never repeats a cell's value. */
export interface Faults {
  add(row: number, column: number, fault: string): void;
  /** The step's result, or undefined with its refusal noted. */
  attempt<Result>(row: number, column: number, step: () => Result): Result | undefined;
  throwIfAny(): void;
}

export function gatherFaults(names: string[]): Faults {
  const found: { row: number; text: string }[] = [];
  function throwIfAny(): void {
    if (found.length === 0) return;
    const lines = found
      .toSorted((a, b) => a.row - b.row)
      .slice(0, SHOWN)
      .map(({ text }) => `\n  ${text}`);
    const count = `${found.length}${found.length === MOST ? " or more" : ""}`;
    const more = found.length > SHOWN ? `; the first ${SHOWN}` : "";
    refuseRegister(
      `Nothing was imported. ${count} ${found.length === 1 ? "mistake" : "mistakes"}${more}:${lines.join("")}`,
    );
  }
  function add(row: number, column: number, fault: string): void {
    const name = names[column] ? ` (${quoted(names[column])})` : "";
    if (found.push({ row, text: `row ${row}, column ${columnLetter(column)}${name} ${fault}` }) === MOST)
      throwIfAny();
  }
  return {
    add,
    throwIfAny,
    attempt(row, column, step) {
      try {
        return step();
      } catch (error) {
        if (!(error instanceof EWalletError)) throw error;
        return void add(row, column, error.message);
      }
    },
  };
}
