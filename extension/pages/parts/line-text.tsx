import type { VNode } from "preact";
import type { Line } from "../../wording/line.js";
import { t } from "../../wording/translate.js";
import "./line-text.css";

/** The quotation marks are for screen readers, which do not speak the box. */
function Chip({ text }: { text: string }): VNode {
  return (
    <bdi class="chip" translate={false}>
      <q>{text}</q>
    </bdi>
  );
}

export function LineText({ parts, folded }: Line): VNode {
  return (
    <div>
      {parts.map((part) => (typeof part === "string" ? part : <Chip text={part.chip} />))}
      {folded && (
        <details>
          <summary>{t("showListed")}</summary>
          {folded.map((text) => (
            <Chip text={text} />
          ))}
        </details>
      )}
    </div>
  );
}
