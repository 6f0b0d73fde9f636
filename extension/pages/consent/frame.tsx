import type { ComponentChildren, VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { now } from "../../clock.js";
import type { Session } from "../../session/session.js";
import { blockSites } from "../../vault/blocked-sites.js";
import { t } from "../../wording/translate.js";
import { Brand } from "../parts/icon.js";
import { Notice } from "../parts/notice.js";
import { Origin } from "../parts/origin.js";
import { answer } from "./answer.js";

function Countdown({ deadline }: { deadline: number }): VNode {
  const [time, setTime] = useState(now);
  useEffect(() => {
    const timer = setInterval(() => setTime(now), 1000);
    return () => clearInterval(timer);
  }, []);
  const left = Math.max(0, deadline - time);
  return (
    <small role="timer">
      {t("timeLeft", { time: `${Math.floor(left / 60)}:${String(left % 60).padStart(2, "0")}` })}
    </small>
  );
}

interface FrameProps {
  session: Session;
  /** Completes the sentence that the origin begins. */
  asks: string;
  children: ComponentChildren;
}

/** Who asks, above whatever they ask for. The origin is the only text of the site's that the window shows as its own. */
export function Frame({ session, asks, children }: FrameProps): VNode {
  async function block(): Promise<void> {
    await blockSites([session.origin]);
    await answer(session, { outcome: "USER_REJECTED" });
  }
  return (
    <>
      <header class="bar">
        <Brand />
        <Countdown deadline={session.deadline} />
      </header>
      <main class="stack">
        <h1>
          <Origin origin={session.origin} /> <span class="asks">{asks}</span>
        </h1>
        {/(?:\/\/|\.)xn--/.test(session.origin) && <Notice tone="warning">{t("warnPunycode")}</Notice>}
        {children}
        <button class="link" onClick={block}>
          {t("blockSite")}
        </button>
      </main>
    </>
  );
}
