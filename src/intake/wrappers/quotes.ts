import type { Line } from "../lines/scan.js";

/** `>>>` is Discord's mark for quoting the rest of a message. No line of Go starts with `>`. */
const QUOTE = /^\s*(?:>>> |>[ \u00a0]?)/;

/** Takes off one level of `>`. */
export function unquote(lines: readonly Line[]): string[] | undefined {
  const isQuoted = ({ raw, inLiteral }: Line): boolean => !inLiteral && QUOTE.test(raw);
  if (!lines.some(isQuoted)) return undefined;
  return lines.map((line) => (isQuoted(line) ? line.raw.replace(QUOTE, "") : line.raw));
}

const MARKED = /^(\s*)(?:``?([^`]+)``?|\*\*([^*].*)\*\*)\s*$/;

/** Takes off the backticks or stars around whole lines, which people add for want of a fence or to point at one. */
export function unmark(lines: readonly Line[]): string[] | undefined {
  const isMarked = ({ raw, masked, inLiteral, kind }: Line): boolean => {
    if (inLiteral || raw.length > 2000 || !MARKED.test(raw)) return false;
    // Amid code, a line between backticks is a raw string.
    return kind === "prose" || (masked.trimStart().startsWith("**") && masked.trimEnd().endsWith("**"));
  };
  if (!lines.some(isMarked)) return undefined;
  return lines.map((line) => (isMarked(line) ? line.raw.replace(MARKED, "$1$2$3") : line.raw));
}
