import type { CredentialSchema } from "../../sdk/core/credential/schema.js";
import type { Question } from "../../sdk/core/policy/condition.js";
import { quote, titleOf, trustedSchema } from "./claims.js";
import { describeCondition } from "./condition.js";
import { t } from "./translate.js";

/** What a site asks, where no credential has been chosen. A site's own names for claims are never shown. */
export function describeQuestion(
  { schema: asked, conditions, pseudonym }: Question,
  held: CredentialSchema[],
): string[] {
  const schema = trustedSchema(asked, held);
  const lines = schema
    ? conditions.map((condition) => describeCondition(schema, condition))
    : [t("asksUnknown")];
  if (schema && lines.length === 0) lines.push(t("asksHolding", { title: quote(titleOf(schema)) }));
  return pseudonym ? [...lines, t("asksPseudonym")] : lines;
}
