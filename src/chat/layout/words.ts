// Text of any length and content, made fit to show.
import { spansOf } from "../../review/present.js";
import type { Block, Span } from "../reply.js";

/** Control characters, and the direction marks that reorder what a line seems to say. */
const UNSAFE = /(?![\t\n])[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

/** Each span costs a platform far more than its characters. */
const MAX_SPANS = 25;

export const visible = (text: string): string => text.toWellFormed().replace(UNSAFE, "\ufffd");

/** One line of at most `max` characters. */
export function clipped(text: string, max: number): string {
  const kept = text.length > max ? `${text.slice(0, max - 1).replace(/[\ud800-\udbff]$/, "")}…` : text;
  return visible(kept).replace(/[\t\n]/g, " ");
}

/** From a message whose code stands between backticks. */
export function prose(message: string, max = 400): Span[] {
  const spans = spansOf(clipped(message, max)).map(({ text, code }): Span =>
    code ? { text, style: "code" } : { text },
  );
  return spans.length > MAX_SPANS ? [...spans.slice(0, MAX_SPANS - 1), { text: "…" }] : spans;
}

/** From a note, which starts in lower case and has no full stop. */
export const sentence = (note: string): string => note.replace(/^[a-z]/, (first) => first.toUpperCase()) + ".";

export const bold = (text: string): Span => ({ text, style: "bold" });

export const paragraph = (...spans: Span[]): Block => ({ kind: "text", spans });

export const list = (items: Span[][]): Block[] => (items.length > 0 ? [{ kind: "list", items }] : []);
