import { readFileSync } from "node:fs";
import { vi } from "vitest";
import type { Line } from "../wording/line.js";

export const LANGUAGES = ["en", "da", "de", "fr"];

export function messagesOf(language: string): Record<string, { message: string }> {
  return JSON.parse(
    readFileSync(new URL(`../public/_locales/${language}/messages.json`, import.meta.url), "utf8"),
  );
}

/** Stands in for the browser's `i18n`, with the real message files. */
export function speak(language: string, browserLanguage = language) {
  const messages = messagesOf(language);
  vi.stubGlobal("chrome", {
    i18n: { getMessage: (key: string) => messages[key]!.message, getUILanguage: () => browserLanguage },
  });
}

/** A line as text, with each chip in square brackets. */
export function textOf({ parts }: Line) {
  return parts.map((part) => (typeof part === "string" ? part : `[${part.chip}]`)).join("");
}
