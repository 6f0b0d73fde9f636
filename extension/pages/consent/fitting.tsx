import type { VNode } from "preact";
import type { ProofRequest } from "../../../sdk/holder/request.js";
import { now } from "../../clock.js";
import type { Summary } from "../../vault/summary.js";
import { explain } from "../../wording/disclosure.js";
import { t } from "../../wording/translate.js";
import { ClaimList, Issuer } from "../parts/credential-card.js";
import { Facts } from "./facts.js";

interface FittingProps {
  request: ProofRequest;
  fitting: Summary[];
  chosen: Summary;
  choose(id: string): void;
}

/** What approving would tell the site, for the credential that is chosen. */
export function Fitting({ request, fitting, chosen, choose }: FittingProps): VNode {
  const { prominent, learns, hidden } = explain(request, chosen, now());
  return (
    <>
      <Facts title={t("prominentTitle")} lines={prominent} icon="eye" class="panel warning" />
      <div class="panel stack">
        <Facts title={t("learnsTitle")} lines={learns} icon="check" class="learns" />
        <Facts title={t("hiddenTitle")} lines={hidden} icon="lock" class="good" />
      </div>
      {fitting.length > 1 && (
        <fieldset>
          <legend>{t("chooseCredential")}</legend>
          {fitting.map((credential) => (
            <div key={credential.id} class="panel choice">
              <label>
                <input
                  type="radio"
                  name="credential"
                  checked={credential === chosen}
                  onChange={() => choose(credential.id)}
                />
                <Issuer name={credential.issuerName} origin={credential.issuerOrigin} />
              </label>
              <ClaimList {...credential} />
            </div>
          ))}
        </fieldset>
      )}
    </>
  );
}
