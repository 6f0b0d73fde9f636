import type { VNode } from "preact";
import { t } from "../../wording/translate.js";
import { Icon } from "../parts/icon.js";
import { mount } from "../parts/mount.js";
import "./welcome.css";

const STEPS = [
  ["card", "welcomeKeep"],
  ["check", "welcomeProve"],
  ["shield", "welcomePrivate"],
] as const;

function Welcome(): VNode {
  return (
    <main>
      <img src="/icons/icon.svg" alt="" />
      <h1>{t("welcomeTitle")}</h1>
      <ol>
        {STEPS.map(([icon, text]) => (
          <li class="panel">
            <Icon name={icon} />
            {t(text)}
          </li>
        ))}
      </ol>
      <div class="row">
        <a class="button primary" href="../wallet/index.html">
          {t("openWallet")}
        </a>
        <a class="button" href="../wallet/index.html#security">
          {t("passphraseSet")}
        </a>
        <a class="button" href="../wallet/index.html#backup">
          {t("restoreTitle")}
        </a>
      </div>
    </main>
  );
}

mount(t("welcomeTitle"), <Welcome />);
