const LANGUAGES = ["en", "da", "de", "es", "fi", "fr", "it", "nb", "nl", "pl", "pt", "sv"];

const foldWord = (word: string): string =>
  word
    .normalize("NFD")
    .replace(/[\p{M}.]/gu, "")
    .toLowerCase();

function collect(): Map<string, number | undefined> {
  const months = new Map<string, number | undefined>([["mrz", 3]]);
  for (const language of LANGUAGES) {
    // With a day beside it, a month takes the case that it has in a date.
    const format = new Intl.DateTimeFormat(language, { day: "numeric", month: "long", timeZone: "UTC" });
    for (let month = 1; month <= 12; month++) {
      const parts = format.formatToParts(Date.UTC(2001, month - 1, 15));
      const name = foldWord(parts.find(({ type }) => type === "month")?.value ?? "");
      for (let length = 3; length <= name.length; length++) {
        const short = name.slice(0, length);
        // "jui" starts two French months, and so names neither. English keeps its own short forms.
        if (!months.has(short)) months.set(short, month);
        else if (months.get(short) !== month && short !== "mar") months.set(short, undefined);
      }
    }
  }
  months.set("mrt", 3);
  return months;
}

let months: Map<string, number | undefined> | undefined;

/** 1 to 12 for a month's name or its start, in twelve European languages. */
export function monthNumber(word: string): number | undefined {
  months ??= collect();
  return months.get(foldWord(word));
}
