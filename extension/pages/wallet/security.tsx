import type { VNode } from "preact";
import { vault } from "../../vault/client.js";
import { announceChange, readHeader, setAutoLockMinutes, wipeVault } from "../../vault/database.js";
import { keepUnlocked, lock, postponeLock } from "../../vault/lock.js";
import { formatDuration, t } from "../../wording/translate.js";
import { Confirm } from "../parts/confirm.js";
import { Form, NewPassphraseFields, newPassphraseOf, PassphraseField, textOf } from "../parts/form.js";
import { useVault } from "../parts/hooks.js";
import { Failure } from "../parts/notice.js";

const AUTO_LOCK_MINUTES = [1, 5, 15, 60, 240];

async function changePassphrase(data: FormData, button: string | undefined): Promise<string> {
  const next = button === "remove" ? null : newPassphraseOf(data);
  const secret = await vault("changePassphrase", { current: textOf(data, "current"), next });
  await (secret ? keepUnlocked(secret) : lock());
  announceChange();
  return t(secret ? "passphraseSaved" : "passphraseRemoved");
}

function AutoLock({ minutes }: { minutes: number }): VNode {
  async function choose({ currentTarget }: { currentTarget: HTMLSelectElement }): Promise<void> {
    await setAutoLockMinutes(Number(currentTarget.value));
    await postponeLock();
  }
  return (
    <section class="panel stack">
      <h2>{t("autoLockTitle")}</h2>
      <p class="muted">{t("autoLockText")}</p>
      <div class="field">
        <label for="auto-lock">{t("autoLockAfter")}</label>
        <select id="auto-lock" value={minutes} onChange={choose}>
          {AUTO_LOCK_MINUTES.map((option) => (
            <option value={option}>{formatDuration(option * 60)}</option>
          ))}
        </select>
      </div>
    </section>
  );
}

export function Wipe({ title, text }: { title: string; text: string }): VNode {
  async function wipe(): Promise<void> {
    await wipeVault();
    await lock();
  }
  return (
    <section class="panel stack">
      <h2>{title}</h2>
      <p class="muted">{text}</p>
      <div class="row">
        <Confirm
          label={t("wipe")}
          question={t("wipeQuestion")}
          consequence={t("wipeConsequence")}
          action={wipe}
        />
      </div>
    </section>
  );
}

export function Security(): VNode {
  const { value: header, failure } = useVault(readHeader);
  if (!header) return <Failure text={failure} />;
  const isSet = header.passphrase !== undefined;
  return (
    <>
      <section class="panel stack">
        <h2>{t("passphrase")}</h2>
        <p class="muted">{t(isSet ? "passphraseOnText" : "passphraseOffText")}</p>
        <Form action={changePassphrase}>
          {isSet && <PassphraseField name="current" label={t("passphraseCurrent")} />}
          <NewPassphraseFields label={t("passphraseNew")} />
          <div class="row">
            <button class="primary">{t(isSet ? "passphraseChange" : "passphraseSet")}</button>
            {isSet && (
              <button value="remove" formNoValidate>
                {t("passphraseRemove")}
              </button>
            )}
          </div>
        </Form>
      </section>
      {isSet && <AutoLock minutes={header.autoLockMinutes} />}
      <Wipe title={t("wipeTitle")} text={t("wipeText")} />
    </>
  );
}
