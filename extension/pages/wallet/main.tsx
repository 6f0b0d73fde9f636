import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { lock } from "../../vault/lock.js";
import { t } from "../../wording/translate.js";
import { Brand, Icon } from "../parts/icon.js";
import { mount } from "../parts/mount.js";
import { Failure } from "../parts/notice.js";
import { Unlock, useAccess } from "../parts/unlock.js";
import { Backup } from "./backup.js";
import { Credentials } from "./credentials.js";
import { History } from "./history.js";
import { Security, Wipe } from "./security.js";
import { Sites } from "./sites.js";
import "./wallet.css";

const SECTIONS = [
  { hash: "#credentials", title: "navCredentials", icon: "card", View: Credentials },
  { hash: "#history", title: "navHistory", icon: "clock", View: History },
  { hash: "#sites", title: "navSites", icon: "blocked", View: Sites },
  { hash: "#backup", title: "navBackup", icon: "shield", View: Backup },
  { hash: "#security", title: "navSecurity", icon: "lock", View: Security },
] as const;

function Wallet(): VNode {
  const { secret, isLocked, failure } = useAccess();
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    window.onhashchange = () => setHash(location.hash);
    setHash(location.hash);
  }, []);
  const current = SECTIONS.find((section) => section.hash === hash) ?? SECTIONS[0];
  return (
    <>
      <header class="bar">
        <Brand />
        {secret && <button onClick={lock}>{t("lock")}</button>}
      </header>
      <div class="layout">
        <nav>
          {SECTIONS.map((section) => (
            <a href={section.hash} aria-current={section === current ? "page" : undefined}>
              <Icon name={section.icon} />
              {t(section.title)}
            </a>
          ))}
        </nav>
        <main class="stack">
          <h1>{t(current.title)}</h1>
          <Failure text={failure} />
          {isLocked && <Unlock />}
          {isLocked && <Wipe title={t("forgotTitle")} text={t("forgotText")} />}
          {secret !== undefined && <current.View secret={secret} />}
        </main>
      </div>
    </>
  );
}

mount("EWallet", <Wallet />);
