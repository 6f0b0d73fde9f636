import type { VNode } from "preact";
import type { Assessment } from "../../vault/assess.js";
import { t, type MessageKey } from "../../wording/translate.js";
import { Issuer } from "../parts/credential-card.js";

const REASONS: Record<Assessment["misfits"][number]["reason"], MessageKey> = {
  NOT_YET_VALID: "misfitNotYetValid",
  EXPIRED_CREDENTIAL: "misfitExpired",
  REVOKED: "misfitRevoked",
  RETIRED_KEY: "misfitRevoked",
  ISSUER_NOT_ACCEPTED: "misfitIssuer",
  CONDITION_NOT_MET: "misfitCondition",
  STALE_STATUS_LIST: "misfitStale",
};

/** Why the wallet cannot answer. The site is never told which of these it is. */
export function Misfits({ misfits }: Pick<Assessment, "misfits">): VNode {
  return (
    <section class="panel stack">
      <h2>{t("noFitTitle")}</h2>
      {misfits.length === 0 && <p>{t("misfitNone")}</p>}
      {misfits.map(({ id, reason, issuerName, issuerOrigin }) => (
        <p key={id}>
          <strong class="reason">{t(REASONS[reason])}</strong>
          <Issuer name={issuerName} origin={issuerOrigin} />
        </p>
      ))}
      <small>{t("noFitText")}</small>
    </section>
  );
}
