import browser from "webextension-polyfill";
import { now } from "../../clock.js";
import type { Answer, FromConsent } from "../../messaging/messages.js";
import type { Session } from "../../session/session.js";

/** The background passes it on and closes this window. The message wakes it if it has been stopped. */
export async function answer({ tabId, token }: Session, given: Answer): Promise<void> {
  const send = (): Promise<unknown> =>
    browser.runtime.sendMessage({ type: "answer", tabId, token, ...given } satisfies FromConsent);
  // A background that is stopping at this very moment drops the message.
  await send().catch(send);
  window.close();
}

/** Ends the request when its document goes or its time is up, even if that page can no longer say so. */
export function watchAskingPage(session: Session): void {
  const port = browser.tabs.connect(session.tabId, { name: session.token, frameId: 0 });
  port.onDisconnect.addListener(() => {
    void browser.runtime.lastError;
    void answer(session, { outcome: "ORIGIN_MISMATCH" });
  });
  setTimeout(() => answer(session, { outcome: "TIMEOUT" }), (session.deadline - now() + 1) * 1000);
}
