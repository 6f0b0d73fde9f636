import { findClaim, type ClaimValue } from "../../sdk/core/credential/claims.js";
import type { CredentialSchema } from "../../sdk/core/credential/schema.js";
import type { Condition } from "../../sdk/core/policy/condition.js";
import { labelOf, wordsFor } from "./claims.js";
import { joinParts, line, type Line, type Part } from "./line.js";
import { formatYears, t } from "./translate.js";

const MAX_CHIPS = 3;

export function partFor(schema: CredentialSchema, name: string, value: ClaimValue): Part {
  return wordsFor(schema, name, value) ?? { chip: String(value) };
}

/**
 * A site can exclude any text it likes without changing who passes, and can pad a set the same way. So
 * such text is folded away, where it can neither lecture the person nor push a real condition out of view.
 */
function describeSet(label: string, values: Part[], isExcluded: boolean): Line {
  const chips = values.flatMap((part) => (typeof part === "string" ? [] : [part.chip]));
  const isFolded = chips.length > (isExcluded ? 0 : MAX_CHIPS);
  const summary = isExcluded ? (chips.length === 1 ? "listedValue" : "listedValues") : "oneOfListedValues";
  const shown = isFolded
    ? [...values.filter((part) => typeof part === "string"), t(summary, { count: chips.length })]
    : values;
  const value = joinParts(shown, isExcluded ? "conjunction" : "disjunction");
  return {
    ...line(isExcluded ? "isNotEqual" : "isEqual", { label, value }),
    ...(isFolded && { folded: chips }),
  };
}

/** One condition as a line that states what the site would learn. */
export function describeCondition(schema: CredentialSchema, condition: Condition): Line {
  const label = labelOf(schema, condition.claim);
  const show = (value: ClaimValue): Part => partFor(schema, condition.claim, value);
  const isDate = findClaim(schema, condition.claim).type === "date";
  const isAge = schema.schemaId === "identity";
  switch (condition.operator) {
    case "equals":
    case "in":
      return describeSet(label, [condition.value].flat().map(show), false);
    case "notEquals":
    case "notIn":
      return describeSet(label, [condition.value].flat().map(show), true);
    case "atLeast":
      return line(isDate ? "isOnOrAfter" : "isAtLeast", { label, value: show(condition.value) });
    case "atMost":
      return line(isDate ? "isOnOrBefore" : "isAtMost", { label, value: show(condition.value) });
    case "between":
      return line("isBetween", { label, low: show(condition.value[0]), high: show(condition.value[1]) });
    case "ageAtLeast":
      return line(isAge ? "ageAtLeast" : "yearsAtLeast", { label, years: formatYears(condition.value) });
    case "ageUnder":
      return line(isAge ? "ageUnder" : "yearsUnder", { label, years: formatYears(condition.value) });
    case "reveal":
      return line("isRevealed", { label });
  }
}

/** Lines in our own words alone come first. */
export function describeConditions(schema: CredentialSchema, conditions: Condition[]): Line[] {
  const hasFreeText = ({ parts, folded }: Line): number =>
    Number(folded !== undefined || parts.some((part) => typeof part !== "string"));
  return conditions
    .map((condition) => describeCondition(schema, condition))
    .sort((a, b) => hasFreeText(a) - hasFreeText(b));
}
