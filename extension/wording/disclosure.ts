import type { Claims } from "../../sdk/core/credential/claims.js";
import { disclosureOf, type Disclosure } from "../../sdk/core/policy/disclosure.js";
import { durationSeconds } from "../../sdk/core/policy/policy.js";
import type { ProofRequest } from "../../sdk/holder/request.js";
import type { Summary } from "../vault/summary.js";
import { labelOf, quote, titleOf, valueOf } from "./claims.js";
import { describeCondition } from "./condition.js";
import { formatDay, formatList, t } from "./translate.js";

/** All that a proof from one credential tells a site, and what it does not. */
export interface Explanation {
  /** More than a yes: shown first, and set apart. */
  prominent: string[];
  learns: string[];
  hidden: string[];
}

function revealedLine({ schema }: Summary, [name, value]: [string, Claims[string]]): string {
  return t("revealsValue", { label: labelOf(schema, name), value: valueOf(schema, name, value, quote) });
}

export function explain(
  { question, policy }: Pick<ProofRequest, "question" | "policy">,
  credential: Summary,
  now: number,
): Explanation {
  const { schema, claims, issuerName, issuerOrigin, expiresAt } = credential;
  const disclosure = disclosureOf(question, now);
  const labels = (wanted: Disclosure): string[] =>
    [...disclosure].filter(([, level]) => level === wanted).map(([name]) => labelOf(schema, name));
  const lineFor = (key: "revealsNearly" | "hiddenExact", names: string[]): string[] =>
    names.length > 0 ? [t(key, { labels: formatList(names) })] : [];
  const revealed = Object.entries(claims).filter(([name]) => disclosure.get(name) === "revealed");
  const showsExpiry = expiresAt <= now + durationSeconds(policy.defaultExpiry);
  // A revealed value, or a narrow one such as a member number, can name the person as well as a pseudonym does.
  const isAnonymous =
    !question.pseudonym &&
    revealed.length === 0 &&
    (labels("narrow").length === 0 || schema.schemaId === "licence");

  return {
    prominent: [
      ...revealed.map((claim) => revealedLine(credential, claim)),
      ...lineFor("revealsNearly", labels("narrow")),
      ...(question.pseudonym ? [t("revealsPseudonym")] : []),
    ],
    learns: [
      ...question.conditions
        .filter(({ operator }) => operator !== "reveal")
        .map((condition) => describeCondition(schema, condition)),
      t("learnsIssuer", { title: quote(titleOf(schema)), name: issuerName, origin: issuerOrigin }),
      ...(showsExpiry ? [t("learnsExpiry", { day: formatDay(expiresAt - 1) })] : []),
    ],
    hidden: [
      ...lineFor("hiddenExact", labels("tested")),
      ...(labels("hidden").length > 0 ? [formatList(labels("hidden"))] : []),
      ...(isAnonymous ? [t("hiddenIdentity")] : []),
      t("hiddenFromIssuer"),
    ],
  };
}
