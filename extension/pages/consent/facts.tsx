import type { VNode } from "preact";
import type { Line } from "../../wording/line.js";
import { Icon, type IconName } from "../parts/icon.js";
import { LineText } from "../parts/line-text.js";

interface FactsProps {
  title: string;
  lines: Line[];
  icon: IconName;
  class?: string;
}

export function Facts({ title, lines, icon, class: tone = "" }: FactsProps): VNode | null {
  if (lines.length === 0) return null;
  return (
    <section class={`facts ${tone}`} aria-label={title}>
      <h2>{title}</h2>
      <ul>
        {lines.map((line) => (
          <li>
            <Icon name={icon} />
            <LineText {...line} />
          </li>
        ))}
      </ul>
    </section>
  );
}
