import { findClaim, type ClaimValue } from "../../sdk/core/credential/claims.js";
import type { CredentialSchema } from "../../sdk/core/credential/schema.js";
import type { Condition } from "../../sdk/core/policy/condition.js";
import { labelOf, quote, valueOf } from "./claims.js";
import { formatList, formatYears, t } from "./translate.js";

/** One condition as a line that states what the site would learn. */
export function describeCondition(schema: CredentialSchema, condition: Condition): string {
  const label = labelOf(schema, condition.claim);
  const show = (value: ClaimValue): string => valueOf(schema, condition.claim, value, quote);
  const isDate = findClaim(schema, condition.claim).type === "date";
  const isAge = schema.schemaId === "identity";
  switch (condition.operator) {
    case "equals":
      return t("isEqual", { label, value: show(condition.value) });
    case "notEquals":
      return t("isNotEqual", { label, value: show(condition.value) });
    case "atLeast":
      return t(isDate ? "isOnOrAfter" : "isAtLeast", { label, value: show(condition.value) });
    case "atMost":
      return t(isDate ? "isOnOrBefore" : "isAtMost", { label, value: show(condition.value) });
    case "between":
      return t("isBetween", { label, low: show(condition.value[0]), high: show(condition.value[1]) });
    case "in":
      return t("isEqual", { label, value: formatList(condition.value.map(show), "disjunction") });
    case "notIn":
      return t("isNotEqual", { label, value: formatList(condition.value.map(show)) });
    case "ageAtLeast":
      return t(isAge ? "ageAtLeast" : "yearsAtLeast", { label, years: formatYears(condition.value) });
    case "ageUnder":
      return t(isAge ? "ageUnder" : "yearsUnder", { label, years: formatYears(condition.value) });
    case "reveal":
      return t("isRevealed", { label });
  }
}
