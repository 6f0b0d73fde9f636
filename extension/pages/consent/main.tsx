import { keepQuiet } from "../../session/quiet.js";
import { readSession } from "../../session/session.js";
import { t } from "../../wording/translate.js";
import { mount } from "../parts/mount.js";
import { answer, watchAskingPage } from "./answer.js";
import { OfferConsent } from "./offer.js";
import { ProofConsent } from "./proof.js";
import "./consent.css";

async function start(): Promise<void> {
  const query = new URLSearchParams(location.search);
  const session = await readSession(Number(query.get("tab")));
  if (session?.token !== query.get("token")) return window.close();

  if (session.kind === "proof") await keepQuiet();
  watchAskingPage(session);
  addEventListener("keydown", ({ key }) => key === "Escape" && answer(session, { outcome: "USER_REJECTED" }));
  mount(
    t("consentTitle"),
    session.kind === "proof" ? <ProofConsent session={session} /> : <OfferConsent session={session} />,
  );
}

void start();
