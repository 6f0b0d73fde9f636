import type { VNode } from "preact";
import { prover } from "../../prover/host.js";
import type { VaultSecret } from "../../vault/vault.js";
import { formatList, t } from "../../wording/translate.js";
import { CredentialList } from "../parts/credential-list.js";
import { Form } from "../parts/form.js";

export function Credentials({ secret }: { secret: VaultSecret }): VNode {
  async function refresh(): Promise<string> {
    const failed = await prover("refresh", { secret });
    return failed.length === 0 ? t("refreshDone") : t("refreshFailed", { origins: formatList(failed) });
  }
  return (
    <>
      <CredentialList secret={secret} canDelete />
      <Form action={refresh}>
        <p class="muted">{t("refreshText")}</p>
        <div class="row">
          <button>{t("refresh")}</button>
        </div>
      </Form>
    </>
  );
}
