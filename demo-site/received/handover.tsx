/** Carries a result from the page that asked to the gated page that shows it. */
import type { VerifyResult } from "ewallet-zk";
import { render } from "preact";
import { postJson } from "../frame/requests.js";
import { ReceivedPanel } from "./panel.js";

const KEY = "received";

export function enter(path: string, result: Partial<VerifyResult>): void {
  if (result.proof) sessionStorage.setItem(KEY, JSON.stringify(result));
  location.assign(path);
}

/** Fills in the panel and wires the leave button, on a page that has them. */
export function setUpGatedPage(): void {
  const slot = document.getElementById("received");
  const stored = sessionStorage.getItem(KEY);
  if (slot && stored) render(<ReceivedPanel result={JSON.parse(stored)} />, slot);

  const leave = document.querySelector<HTMLElement>("[data-leave]");
  leave?.addEventListener("click", async () => {
    await postJson("/ewallet/logout", { policyId: leave.dataset.leave });
    sessionStorage.removeItem(KEY);
    location.assign("/");
  });
}
