import { schemaHash } from "../../sdk/core/credential/schema.js";
import type { Condition, Question } from "../../sdk/core/policy/condition.js";
import type { HistoryEntry } from "./history.js";

function ageConditions({ schema, conditions }: Question): Condition[] {
  const dates = schema.claims.filter(({ type }) => type === "date").map(({ name }) => name);
  return conditions.filter(({ claim, operator }) => dates.includes(claim) && operator !== "reveal");
}

const textOf = ({ claim, operator, value }: Condition): string => JSON.stringify([claim, operator, value]);

/** The other ages that this site has asked about, newest first. A few such answers close in on a birthday. */
export function earlierAges(history: HistoryEntry[], origin: string, question: Question): Condition[] {
  const current = ageConditions(question);
  const earlier = history
    .flatMap((entry) => (entry.kind === "proof" && entry.origin === origin ? [entry.question] : []))
    .filter(({ schema }) => schemaHash(schema) === schemaHash(question.schema))
    .flatMap(ageConditions)
    .filter((old) => current.some(({ claim }) => claim === old.claim))
    .filter((old) => !current.some((condition) => textOf(condition) === textOf(old)));
  return [...new Map(earlier.map((condition) => [textOf(condition), condition])).values()];
}
