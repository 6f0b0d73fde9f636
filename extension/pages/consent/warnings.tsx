import type { VNode } from "preact";
import { MAX_CLOCK_SKEW } from "../../../sdk/core/protocol/challenge.js";
import type { CredentialSchema } from "../../../sdk/core/credential/schema.js";
import type { Condition } from "../../../sdk/core/policy/condition.js";
import { describeCondition } from "../../wording/condition.js";
import { quote } from "../../wording/claims.js";
import { formatDuration, formatList, t } from "../../wording/translate.js";
import { Notice } from "../parts/notice.js";

/** `skew`: the device's clock less the site's, in seconds. */
export function ClockWarning({ skew }: { skew: number }): VNode | null {
  if (Math.abs(skew) <= MAX_CLOCK_SKEW) return null;
  return <Notice tone="warning">{t("warnClock", { duration: formatDuration(Math.abs(skew)) })}</Notice>;
}

export function AgeWarning({
  schema,
  earlier,
}: {
  schema: CredentialSchema | undefined;
  earlier: Condition[];
}): VNode | null {
  if (!schema || earlier.length === 0) return null;
  // Conditions on dates hold no free text.
  const questions = earlier
    .slice(0, 2)
    .map((condition) => quote(describeCondition(schema, condition).parts.join("")));
  return <Notice tone="warning">{t("warnAge", { earlier: formatList(questions) })}</Notice>;
}
