import { EWalletError } from "../errors.js";

const YEAR_10000 = 253_402_300_800;
const DATE_TIME =
  /^(\d{4}-\d\d-\d\d)T([01]\d|2[0-3]):[0-5]\d:([0-5]\d|60)(\.\d+)?(Z|[+-]([01]\d|2[0-3]):[0-5]\d)$/i;

/** Unix seconds as RFC 3339 in UTC, to the whole second. */
export function toTimestamp(seconds: number): string {
  if (!(seconds >= 0 && seconds < YEAR_10000)) {
    throw new EWalletError("INVALID_TIME", "A time must be in Unix seconds, not milliseconds");
  }
  return new Date(seconds * 1000).toISOString().replace(/\.\d+/, "");
}

/** Whether a text is an RFC 3339 time on a day that exists. */
export function isTimestamp(text: string): boolean {
  const day = DATE_TIME.exec(text)?.[1];
  // toJSON is null for a month 13, and moves 30 February into March.
  return day !== undefined && String(new Date(day).toJSON()).startsWith(day);
}
