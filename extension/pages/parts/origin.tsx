import type { VNode } from "preact";

/** An origin as the browser gives it, so in punycode. It wraps and is never cut: the end is what counts. */
export function Origin({ origin }: { origin: string }): VNode {
  const { protocol, host } = new URL(origin);
  return (
    <span class="origin" dir="ltr" translate={false}>
      <span class="scheme">{protocol}//</span>
      {host}
    </span>
  );
}
