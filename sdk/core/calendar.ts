import { integerBetween } from "./parse.js";

export const DAY = 86_400;

/** Up to the end of the year 9999, which fits the circuits' 38-bit time range. */
export const UnixTime = integerBetween(0, 253_402_300_799);

/** Midnight UTC of a `YYYY-MM-DD` date in Unix seconds, or undefined if no such day exists. */
export function dateToSeconds(date: string): number | undefined {
  if (!/^(?!0000)\d{4}-\d{2}-\d{2}$/.test(date)) return undefined;
  const seconds = Date.parse(`${date}T00:00:00Z`) / 1000;
  // Date.parse rolls 30 February over into March.
  return !Number.isNaN(seconds) && utcDate(seconds) === date ? seconds : undefined;
}

/** The UTC date of an instant, as `YYYY-MM-DD`. */
export function utcDate(seconds: number): string {
  return new Date(seconds * 1000).toISOString().slice(0, 10);
}

/** `YYYY-MM-DD` as the integer YYYYMMDD, which orders as the dates do. */
export function dateToNumber(date: string): number {
  return Number(date.replaceAll("-", ""));
}

/**
 * The latest YYYYMMDD on which someone aged `years` at `seconds` can have been born. On 28 February
 * it falls before a 29 February, so that birthday comes on 1 March in a common year.
 */
export function latestBirthDate(years: number, seconds: number): number {
  return dateToNumber(utcDate(seconds)) - years * 10_000;
}
