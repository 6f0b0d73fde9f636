import { utcDate } from "../../../sdk/core/calendar.js";
import { now } from "../../clock.js";

/** Saves JSON text as `ewallet-<subject>-<date>.json`. */
export function download(subject: string, text: string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/json" }));
  link.download = `ewallet-${subject}-${utcDate(now())}.json`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
