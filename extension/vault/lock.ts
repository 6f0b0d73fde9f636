/** While the wallet is unlocked its key rests in `storage.session`: in memory, out of content scripts' reach. */
import browser from "webextension-polyfill";
import { now } from "../clock.js";
import { announceChange, readHeader } from "./database.js";
import { keyFor, type VaultSecret } from "./vault.js";

export const LOCK_ALARM = "lock";

interface Unlocked {
  secret: string;
  until: number;
}

export async function lock(): Promise<void> {
  await browser.storage.session.remove("unlocked");
  announceChange();
}

/** Keeps `secret` until the auto-lock time has passed from now. */
export async function keepUnlocked(secret: string): Promise<void> {
  const until = now() + (await readHeader()).autoLockMinutes * 60;
  await browser.storage.session.set({ unlocked: { secret, until } satisfies Unlocked });
  await browser.alarms.create(LOCK_ALARM, { when: until * 1000 });
}

/** Undefined while the wallet is locked. The time is checked here too, since an alarm can come late. */
export async function currentSecret(): Promise<VaultSecret | undefined> {
  const header = await readHeader();
  if (!header.passphrase) return null;
  const { unlocked } = (await browser.storage.session.get("unlocked")) as { unlocked?: Unlocked };
  const isOpen = unlocked && unlocked.until > now() && (await keyFor(header, unlocked.secret));
  return isOpen ? unlocked.secret : undefined;
}

/** Call it when the person does something. A site's request must not keep the wallet unlocked. */
export async function postponeLock(): Promise<void> {
  const secret = await currentSecret();
  if (secret) await keepUnlocked(secret);
}
