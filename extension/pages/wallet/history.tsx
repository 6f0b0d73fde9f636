import type { VNode } from "preact";
import type { CredentialSchema } from "../../../sdk/core/credential/schema.js";
import type { Outcome } from "../../messaging/outcome.js";
import { blockedSites, blockSites } from "../../vault/blocked-sites.js";
import { vault } from "../../vault/client.js";
import { clearHistory, MAX_HISTORY_ENTRIES, type HistoryEntry } from "../../vault/history.js";
import type { VaultSecret } from "../../vault/vault.js";
import { line } from "../../wording/line.js";
import { describeQuestion } from "../../wording/question.js";
import { formatMoment, t, type MessageKey } from "../../wording/translate.js";
import { Confirm } from "../parts/confirm.js";
import { Empty } from "../parts/credential-list.js";
import { useTask, useVault } from "../parts/hooks.js";
import { LineText } from "../parts/line-text.js";
import { Failure, TaskStatus } from "../parts/notice.js";
import { Origin } from "../parts/origin.js";
import { download } from "./download.js";

const OUTCOMES: Record<Outcome, [MessageKey, tone: string]> = {
  APPROVED: ["outcomeApproved", "good"],
  USER_REJECTED: ["outcomeDenied", "plain"],
  NO_CREDENTIAL: ["outcomeNoCredential", "plain"],
  TIMEOUT: ["outcomeTimeout", "plain"],
  WITHDRAWN: ["outcomeWithdrawn", "plain"],
  ORIGIN_MISMATCH: ["outcomePageGone", "plain"],
  PROOF_GENERATION_FAILED: ["outcomeFailed", "danger"],
  ISSUANCE_FAILED: ["outcomeFailed", "danger"],
};

function Entry({
  entry,
  schemas,
  isBlocked,
}: {
  entry: HistoryEntry;
  schemas: CredentialSchema[];
  isBlocked: boolean;
}): VNode {
  const [outcome, tone] = OUTCOMES[entry.outcome];
  const lines = entry.kind === "offer" ? [line("historyOffer")] : describeQuestion(entry.question, schemas);
  return (
    <li>
      <div class="grow">
        <strong>
          <Origin origin={entry.origin} />
        </strong>
        {entry.kind === "proof" && <p class="muted">{t("historyAsked")}</p>}
        {lines.map((asked) => (
          <LineText {...asked} />
        ))}
        <small>{formatMoment(entry.time)}</small>
      </div>
      <span class={`badge ${tone}`}>{t(outcome)}</span>
      <button
        disabled={isBlocked}
        aria-label={isBlocked ? undefined : t("isEqual", { label: t("block"), value: entry.origin })}
        onClick={() => blockSites([entry.origin])}
      >
        {t(isBlocked ? "blocked" : "block")}
      </button>
    </li>
  );
}

export function History({ secret }: { secret: VaultSecret }): VNode {
  const task = useTask();
  const { value, failure } = useVault(
    () => Promise.all([vault("history", { secret }), vault("holdings", { secret }), blockedSites()]),
    [secret],
  );
  if (!value) return <Failure text={failure} />;
  const [entries, { credentials }, blocked] = value;
  if (entries.length === 0)
    return (
      <Empty icon="clock" title={t("historyEmpty")} text={t("historyText", { count: MAX_HISTORY_ENTRIES })} />
    );
  const schemas = credentials.map(({ schema }) => schema);
  return (
    <>
      <p class="muted">{t("historyText", { count: MAX_HISTORY_ENTRIES })}</p>
      <div class="row">
        <button
          onClick={() => task.run(async () => download("history", await vault("exportHistory", { secret })))}
        >
          {t("historyExport")}
        </button>
        <Confirm
          label={t("historyClear")}
          question={t("historyClearQuestion")}
          consequence={t("historyClearConsequence")}
          action={clearHistory}
        />
      </div>
      <TaskStatus task={task} />
      <ul class="panel rows">
        {entries.map((entry) => (
          <Entry entry={entry} schemas={schemas} isBlocked={blocked.includes(entry.origin)} />
        ))}
      </ul>
    </>
  );
}
