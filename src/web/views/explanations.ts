import markdownIt from "markdown-it";
import type { Explanation } from "../../review/explanations.js";
import { codeBlock, colouredLines, prose } from "./code.js";
import { html, Html } from "./html.js";

const markdown = markdownIt();
markdown.renderer.rules.fence = (tokens, at) => {
  const code = tokens[at]?.content.trimEnd() ?? "";
  return codeBlock(tokens[at]?.info === "go" ? colouredLines(code) : [html`${code}`]).markup;
};

export const explanationPath = (id: string): string => `/rules/${id}`;

/** Our own pages' text, never a visitor's. */
export const markdownView = (text: string): Html => new Html(markdown.render(text));

export const inlineMarkdownView = (text: string): Html => new Html(markdown.renderInline(text));

export const pageLinks = (pages: readonly Explanation[]): Html =>
  html`<ul class="why">
    ${pages.map(({ id, title }) => html`<li><a href="${explanationPath(id)}" target="_blank">${prose(title)}</a></li>`)}
  </ul>`;
