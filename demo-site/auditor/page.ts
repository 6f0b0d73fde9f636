import type { AuditReport, Counts } from "ewallet-zk/audit";
import { html } from "hono/html";
import type { Markup, Page } from "../frame/site.js";
import { table } from "../frame/table.js";

const MINUTES_SHOWN = 30;
const COUNT_COLUMNS = ["Allowed", "Denied", "Unreadable", "Pages opened"];

const cells = ({ allowed, denied, attempts, executions }: Counts): number[] => [
  allowed,
  denied,
  attempts,
  executions,
];
const decisions = ({ allowed, denied, attempts }: Counts): number => allowed + denied + attempts;

function chainState({ valid, entries, receipts, head, checkpoint, fault }: AuditReport["chain"]): Markup {
  const facts = [
    ["Ledger entries", entries],
    ["Signed receipts", receipts],
    ["Newest entry", head?.id],
    ["Checkpoint", checkpoint],
    ["First fault", fault?.message],
  ].filter(([, value]) => value !== undefined);
  return html`<section class="card">
    <h2 class="${valid ? "good" : "bad"}">${valid ? "The chain is intact" : "The chain is broken"}</h2>
    <p class="hint">Every hash, link and signature was checked when you opened this page.</p>
    <dl class="facts">
      ${facts.map(
        ([name, value]) =>
          html`<div>
            <dt>${name}</dt>
            <dd>${value}</dd>
          </div>`,
      )}
    </dl>
  </section>`;
}

function overTime(periods: AuditReport["overTime"]): Markup {
  const most = Math.max(1, ...periods.map(decisions));
  const bar = (counts: Counts): Markup =>
    html`<svg
      class="bar"
      viewBox="0 0 ${most} 1"
      preserveAspectRatio="none"
      role="img"
      aria-label="${decisions(counts)} decisions"
    >
      <rect class="bad" width="${decisions(counts)}" height="1" />
      <rect class="good" width="${counts.allowed}" height="1" />
    </svg>`;
  const rows = periods.map((period) => [
    period.start.slice(0, 16).replace("T", " "),
    ...cells(period),
    bar(period),
  ]);
  return table("Decisions over time", ["Minute (UTC)", ...COUNT_COLUMNS, "All decisions"], rows);
}

function breakdown(report: AuditReport): Markup {
  const reasons = report.byReason.map(({ reason, count }) => [reason, count]);
  const policies = report.byPolicy.map((counts) => [counts.policyId, ...cells(counts)]);
  return html`${overTime(report.overTime.slice(-MINUTES_SHOWN))}
    <div class="pair">
      ${table("By reason", ["Reason", "Decisions"], reasons)}
      ${table("By policy", ["Policy", ...COUNT_COLUMNS], policies)}
    </div>`;
}

export function auditorPage(report: AuditReport): Page {
  const empty = html`<p class="notice">
    No decisions yet. <a href="/">Prove your age at the shop</a>, then come back.
  </p>`;
  return {
    site: "shop",
    path: "/auditor",
    title: "Audit trail",
    body: html`<h1>Audit trail</h1>
      <p class="lead">
        Signed evidence that the shop checked its visitors, with nothing in it about any of them.
      </p>
      ${chainState(report.chain)} ${decisions(report.totals) > 0 ? breakdown(report) : empty}`,
  };
}
