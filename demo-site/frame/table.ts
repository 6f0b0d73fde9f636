import { html } from "hono/html";
import type { Markup } from "./site.js";

/** A card with a titled table. Cells are text unless they are markup already. */
export function table(title: string, columns: string[], rows: (string | number | Markup)[][]): Markup {
  return html`<section class="card table" aria-label="${title}" tabindex="0">
    <h2>${title}</h2>
    <table>
      <thead>
        <tr>
          ${columns.map((column) => html`<th scope="col">${column}</th>`)}
        </tr>
      </thead>
      <tbody>
        ${rows.map(
          (cells) =>
            html`<tr>
              ${cells.map((cell) => html`<td>${cell}</td>`)}
            </tr>`,
        )}
      </tbody>
    </table>
  </section>`;
}
