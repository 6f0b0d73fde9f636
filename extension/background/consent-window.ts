import browser, { type Runtime } from "webextension-polyfill";
import type { Session } from "../session/session.js";

const PAGE = "pages/consent/index.html";
const SIZE = { width: 440, height: 700 };

/** The consent window of each asking tab. */
type Windows = Record<string, number>;

async function readWindows(): Promise<Windows> {
  return ((await browser.storage.session.get("windows")) as { windows?: Windows }).windows ?? {};
}

/** Over the right edge of the asking window, where the toolbar's own popups appear. */
async function placeBy(windowId: number | undefined): Promise<{ left?: number; top?: number }> {
  if (windowId === undefined) return {};
  const { left = 0, top = 0, width = 0 } = await browser.windows.get(windowId);
  return { left: left + Math.max(0, width - SIZE.width - 24), top: top + 64 };
}

export async function openConsentWindow(
  { tabId, token }: Session,
  askingWindowId: number | undefined,
): Promise<void> {
  const url = browser.runtime.getURL(`${PAGE}?tab=${tabId}&token=${token}`);
  const options = { url, type: "popup", focused: true, ...SIZE } as const;
  // Chromium refuses a place that is mostly off the screen.
  const opened = await placeBy(askingWindowId)
    .then((place) => browser.windows.create({ ...options, ...place }))
    .catch(() => browser.windows.create(options));
  await browser.storage.session.set({ windows: { ...(await readWindows()), [tabId]: opened.id } });
}

export async function closeConsentWindow(tabId: number): Promise<void> {
  const { [tabId]: windowId, ...windows } = await readWindows();
  if (windowId === undefined) return;
  await browser.storage.session.set({ windows });
  await browser.windows.remove(windowId).catch(() => undefined);
}

/** The tab whose request a window shows. */
export async function tabAskingIn(windowId: number | undefined): Promise<number | undefined> {
  const found = Object.entries(await readWindows()).find(([, id]) => id === windowId);
  return found && Number(found[0]);
}

/** Only the consent page may answer, and only in the window that was opened for that request. */
export async function isConsentWindowOf(
  tabId: number,
  { url, tab }: Runtime.MessageSender,
): Promise<boolean> {
  return (
    url?.startsWith(browser.runtime.getURL(`${PAGE}?`)) === true &&
    (await tabAskingIn(tab?.windowId)) === tabId
  );
}
