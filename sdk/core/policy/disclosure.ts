import { DAY, dateToSeconds, latestBirthDate } from "../calendar.js";
import type { ClaimValue } from "../credential/claims.js";
import type { ClaimType } from "../credential/schema.js";
import type { Condition, Question } from "./condition.js";
import { meetsCondition } from "./evaluate.js";

/**
 * How much a passing proof tells of one claim: its value, nearly its value, only that the conditions
 * hold, or nothing.
 */
export type Disclosure = "revealed" | "narrow" | "tested" | "hidden";

/** With this few values left, the site as good as knows the claim. For a date, that is a year's worth. */
const NARROW: Record<ClaimType, number> = { date: 366, integer: 3, text: 3, boolean: 2 };

/** Days for a date, the number itself for an integer. */
function ordinal(value: ClaimValue): number {
  return typeof value === "string" ? (dateToSeconds(value) ?? NaN) / DAY : Number(value);
}

function birthdayOrdinal(years: number, now: number): number {
  const date = latestBirthDate(years, now);
  return Date.UTC(Math.floor(date / 10_000), (Math.floor(date / 100) % 100) - 1, date % 100) / 1000 / DAY;
}

function boundsOf(condition: Condition, now: number): [number, number] {
  switch (condition.operator) {
    case "atLeast":
      return [ordinal(condition.value), Infinity];
    case "atMost":
      return [-Infinity, ordinal(condition.value)];
    case "between":
      return [ordinal(condition.value[0]), ordinal(condition.value[1])];
    case "ageAtLeast":
      return [-Infinity, birthdayOrdinal(condition.value, now)];
    case "ageUnder":
      return [birthdayOrdinal(condition.value, now) + 1, Math.floor(now / DAY)];
    default:
      return [-Infinity, Infinity];
  }
}

function valuesOf(conditions: Condition[], operators: Condition["operator"][]): ClaimValue[] {
  const values = conditions
    .filter(({ operator }) => operators.includes(operator))
    .flatMap(({ value }) => value);
  return [...new Set(values)];
}

/** How many values pass all of one claim's conditions together: two wide ones can make a narrow one. */
function candidates(name: string, type: ClaimType, conditions: Condition[], now: number): number {
  const listed = type === "boolean" ? [false, true] : valuesOf(conditions, ["equals", "in"]);
  if (listed.length > 0) {
    return listed.filter((value) => conditions.every((test) => meetsCondition(test, { [name]: value }, now)))
      .length;
  }
  const bounds = conditions.map((condition) => boundsOf(condition, now));
  const low = Math.max(...bounds.map(([from]) => from));
  const high = Math.min(...bounds.map(([, to]) => to));
  const holes = valuesOf(conditions, ["notEquals", "notIn"]).map(ordinal);
  return high - low + 1 - holes.filter((hole) => hole >= low && hole <= high).length;
}

/** The disclosure of every claim in the schema, by name. */
export function disclosureOf({ schema, conditions }: Question, now: number): Map<string, Disclosure> {
  const classify = (name: string, type: ClaimType): Disclosure => {
    const own = conditions.filter(({ claim }) => claim === name);
    if (own.length === 0) return "hidden";
    if (own.some(({ operator }) => operator === "reveal")) return "revealed";
    return candidates(name, type, own, now) <= NARROW[type] ? "narrow" : "tested";
  };
  return new Map(schema.claims.map(({ name, type }) => [name, classify(name, type)]));
}
