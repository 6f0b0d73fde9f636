/** A page that asks and withdraws over and over would make windows flash with nothing for the person to click. */
import browser from "webextension-polyfill";
import { now } from "../clock.js";

const MAX_WITHDRAWALS = 5;
const PERIOD = 30;

type Withdrawal = { tabId: number; time: number };

async function recent(): Promise<Withdrawal[]> {
  const { withdrawals = [] } = (await browser.storage.session.get("withdrawals")) as {
    withdrawals?: Withdrawal[];
  };
  return withdrawals.filter(({ time }) => time > now() - PERIOD);
}

export async function noteWithdrawal(tabId: number): Promise<void> {
  await browser.storage.session.set({ withdrawals: [...(await recent()), { tabId, time: now() }] });
}

export async function isFlooding(tabId: number): Promise<boolean> {
  return (await recent()).filter((withdrawal) => withdrawal.tabId === tabId).length >= MAX_WITHDRAWALS;
}
