/** An outage fails every request alike, and one line a minute tells of it. */
const REPEAT_MS = 60_000;

function createErrorPrinter(): (error: Error) => void {
  const printedAt = new Map<string, number>();
  return ({ message }) => {
    const time = performance.now();
    if (time - (printedAt.get(message) ?? -Infinity) < REPEAT_MS) return;
    if (printedAt.size >= 100) printedAt.clear();
    printedAt.set(message, time);
    console.error(`ewallet: ${message}`);
  };
}

/** Passes faults to the site's hook, and survives a hook that throws or rejects. */
export function createReporter(
  onError: (error: Error) => unknown = createErrorPrinter(),
): (error: unknown) => void {
  return (cause) => {
    const error = cause instanceof Error ? cause : new Error("unknown cause", { cause });
    (async () => onError(error))().catch(() => undefined);
  };
}
