import { expect, it, onTestFinished, vi } from "vitest";
import { showProgress } from "./progress.js";

it.each([
  [true, ["\r\x1b[KWork [############------------] 1,000 of 2,000", "\r\x1b[K"]],
  [false, ["Work [############------------] 1,000 of 2,000\n"]],
])("draws only after a while (terminal: %s)", (isTTY, expected) => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const written: string[] = [];
  const progress = showProgress("Work", { isTTY, write: (text: string) => written.push(text) });
  progress.update(1, 2000);
  vi.advanceTimersByTime(2000);
  progress.update(1000, 2000);
  progress.update(1001, 2000);
  progress.finish();
  expect(written).toEqual(expected);
});
