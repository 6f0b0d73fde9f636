export interface Progress {
  update(done: number, total?: number): void;
  finish(): void;
}

const WIDTH = 24;

function render(label: string, done: number, total: number | undefined): string {
  const count = done.toLocaleString("en");
  if (!total) return `${label} ${count}`;
  const filled = Math.round(Math.min(done / total, 1) * WIDTH);
  return `${label} [${"#".repeat(filled).padEnd(WIDTH, "-")}] ${count} of ${total.toLocaleString("en")}`;
}

/** A bar on a terminal, a line every two seconds in a log, and nothing for a job that ends at once. */
export function showProgress(label: string, stream: NodeJS.WriteStream = process.stderr): Progress {
  const interval = stream.isTTY ? 100 : 2000;
  let last = performance.now();
  let drawn = false;
  return {
    update(done, total) {
      if (performance.now() - last < interval) return;
      last = performance.now();
      drawn = true;
      const line = render(label, done, total);
      stream.write(stream.isTTY ? `\r\x1b[K${line}` : `${line}\n`);
    },
    finish() {
      if (drawn && stream.isTTY) stream.write("\r\x1b[K");
    },
  };
}
