import { expect, it } from "vitest";
import { dateToSeconds, latestBirthDate, utcDate } from "./calendar.js";

it.each(["1931-11-03", "2024-02-29", "0001-01-01", "9999-12-31"])("reads and writes %s", (date) => {
  expect(utcDate(dateToSeconds(date))).toBe(date);
});

it.each([
  "2023-02-29",
  "1900-02-29",
  "2024-04-31",
  "2024-13-01",
  "0000-01-01",
  "2024-1-1",
  "2024-01-01\n",
  "",
])("refuses %j", (date) => expect(dateToSeconds(date)).toBeUndefined());

it("turns the day at midnight UTC", () => {
  const midnight = dateToSeconds("2026-06-15");
  expect([latestBirthDate(18, midnight - 1), latestBirthDate(18, midnight)]).toEqual([20080614, 20080615]);
});
