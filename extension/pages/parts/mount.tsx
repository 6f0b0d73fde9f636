import { render, type ComponentChild } from "preact";
import { postponeLock } from "../../vault/lock.js";
import { t } from "../../wording/translate.js";
import "./theme.css";
import "./controls.css";

/** Shows a page in the browser's language. Using it keeps the wallet unlocked. */
export function mount(title: string, page: ComponentChild): void {
  document.documentElement.lang = t("language");
  document.title = title;
  addEventListener("click", () => void postponeLock().catch(() => undefined));
  render(page, document.body);
}
