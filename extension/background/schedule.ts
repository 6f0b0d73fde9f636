/** Status lists are fetched at random times that no request can move. */
import browser from "webextension-polyfill";
import { prover } from "../prover/host.js";
import { currentSecret } from "../vault/lock.js";

export const REFRESH_ALARM = "refresh";

async function scheduleWithin(earliest: number, latest: number): Promise<void> {
  await browser.alarms.create(REFRESH_ALARM, {
    delayInMinutes: earliest + Math.random() * (latest - earliest),
  });
}

/** Browsers may drop alarms when they close. */
export function startSchedule(): Promise<void> {
  return scheduleWithin(5, 20);
}

/** Does nothing while the wallet is locked. */
export async function runInProver(chore: "refresh" | "fillCaches"): Promise<void> {
  const secret = await currentSecret();
  if (secret !== undefined) await prover(chore, { secret });
}

/** A turn that finds the wallet locked or a consent open is skipped, not made up for afterwards. */
export async function runScheduledRefresh(): Promise<void> {
  await scheduleWithin(120, 360);
  await runInProver("refresh");
}
