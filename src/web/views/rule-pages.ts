import { rules } from "../../../rules/index.js";
import type { Explanation } from "../../review/explanations.js";
import type { Severity } from "../../review/types.js";
import { prose } from "./code.js";
import { explanationPath, inlineMarkdownView, markdownView } from "./explanations.js";
import { html, type Html } from "./html.js";

const GROUPS: { severity: Severity | undefined; heading: string; about: string }[] = [
  { severity: "warning", heading: "Warnings", about: "The code compiles, and has a bug." },
  { severity: "error", heading: "Errors", about: "The compiler rejects the code. These pages say why." },
  { severity: "hint", heading: "Hints", about: "Advice on code that works." },
  { severity: undefined, heading: "Topics", about: "Questions that have no mistake behind them." },
];

const severityOf = ({ id }: Explanation): Severity | undefined => rules.find((rule) => rule.id === id)?.severity;

export function explanationView(page: Explanation): Html {
  const severity = severityOf(page);
  return html`<article>
    <p class="kicker">
      ${severity && html`<span class="badge ${severity}">${severity}</span>`} <code>${page.id}</code>
    </p>
    <h1>${prose(page.title)}</h1>
    ${markdownView(page.markdown)}
  </article>`;
}

export function indexView(pages: readonly Explanation[]): Html {
  const groups = GROUPS.map(({ severity, heading, about }) => {
    const entries = pages
      .filter((page) => severityOf(page) === severity)
      .map(
        ({ id, title, summary }) =>
          html`<li>
            <a href="${explanationPath(id)}">${prose(title)}</a> <code>${id}</code>
            <p>${inlineMarkdownView(summary)}</p>
          </li>`,
      );
    return (
      entries.length > 0 &&
      html`<h2>${heading}</h2>
        <p class="quiet">${about}</p>
        <ul class="index">
          ${entries}
        </ul>`
    );
  });
  return html`<h1>Explanations</h1>
    <p>Each page shows a mistake, its repair, and the reason that Go behaves so.</p>
    ${groups}`;
}
