import type { VNode } from "preact";
import { Icon, type IconName } from "../parts/icon.js";

interface FactsProps {
  title: string;
  lines: string[];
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
            <span>{line}</span>
          </li>
        ))}
      </ul>
    </section>
  );
}
