import type { ComponentChildren, VNode } from "preact";
import { DAY } from "../../../sdk/core/calendar.js";
import { now } from "../../clock.js";
import type { Summary } from "../../vault/summary.js";
import { labelOf, titleOf, wordsFor } from "../../wording/claims.js";
import { formatDay, t, type MessageKey } from "../../wording/translate.js";
import { Origin } from "./origin.js";
import "./credential-card.css";

const EXPIRING_WITHIN = 30 * DAY;

const BADGES: Record<Summary["state"] | "EXPIRING", [MessageKey, tone: string]> = {
  VALID: ["stateValid", "good"],
  EXPIRING: ["stateExpiring", "warning"],
  NOT_YET_VALID: ["stateNotYetValid", "warning"],
  EXPIRED_CREDENTIAL: ["stateExpired", "danger"],
  REVOKED: ["stateRevoked", "danger"],
  RETIRED_KEY: ["stateRevoked", "danger"],
};

/** An issuer chooses its own name, so its origin always stands beside it. */
export function Issuer({ name, origin }: { name: string; origin: string }): VNode {
  return (
    <span class="issuer">
      <bdi>{name}</bdi> <Origin origin={origin} />
    </span>
  );
}

export function ClaimList({ schema, claims, notBefore, expiresAt, state }: Summary): VNode {
  const rows = [
    ...Object.entries(claims).map(([name, value]) => [
      labelOf(schema, name),
      wordsFor(schema, name, value) ?? String(value),
    ]),
    ...(state === "NOT_YET_VALID" ? [[t("validFrom"), formatDay(notBefore)]] : []),
    [t("validUntil"), formatDay(expiresAt - 1)],
  ];
  return (
    <dl class="claims">
      {rows.map(([label, value]) => (
        <div>
          <dt dir="auto">{label}</dt>
          <dd dir="auto">{value}</dd>
        </div>
      ))}
    </dl>
  );
}

export function CredentialCard({
  credential,
  children,
}: {
  credential: Summary;
  children?: ComponentChildren;
}): VNode {
  const { state, expiresAt, schema, issuerName, issuerOrigin } = credential;
  const [badge, tone] = BADGES[state === "VALID" && expiresAt - now() < EXPIRING_WITHIN ? "EXPIRING" : state];
  return (
    <article class={`card ${tone}`}>
      <div class="row between">
        <h2 dir="auto">{titleOf(schema)}</h2>
        <span class={`badge ${tone}`}>{t(badge)}</span>
      </div>
      <Issuer name={issuerName} origin={issuerOrigin} />
      <ClaimList {...credential} />
      {children}
    </article>
  );
}
