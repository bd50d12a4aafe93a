import { styleText } from "node:util";

/** Control characters start terminal escapes, and the direction marks reorder what a line seems to say. */
const UNSAFE = /(?!\t)[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

const escaped = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** One line of someone's text, with whatever a terminal would obey written out as `\u001b`. */
export const printable = (text: string): string => text.replace(UNSAFE, escaped);

/** JSON escapes only some of those characters by itself. */
export const printableJson = (value: unknown): string =>
  JSON.stringify(value, undefined, 2).replace(UNSAFE, (char) => (char === "\n" ? char : escaped(char))) + "\n";

export type Style = Parameters<typeof styleText>[0];

export interface Terminal {
  colours: boolean;
  /** Where prose wraps. Piped output is not wrapped, so that it can be searched. */
  width: number;
}

export function terminalOf(stream: NodeJS.WriteStream): Terminal {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  const wanted = FORCE_COLOR ? !["0", "false"].includes(FORCE_COLOR) : stream.isTTY && TERM !== "dumb";
  return { colours: wanted && !NO_COLOR, width: stream.isTTY ? Math.min(stream.columns || 80, 110) : Infinity };
}

export const paint = ({ colours }: Terminal, style: Style, text: string): string =>
  colours && text ? styleText(style, text, { validateStream: false }) : text;

/** Wraps a paragraph and colours the code between its backticks. Lines after the first align with `lead`'s end. */
export function paragraph(terminal: Terminal, lead: string, text: string): string {
  const lines: string[] = [];
  for (const word of printable(text).match(/(?:`[^`]*`|\S)+/g) ?? []) {
    const last = lines.at(-1);
    if (last === undefined || lead.length + last.length + word.length >= terminal.width) lines.push(word);
    else lines[lines.length - 1] = `${last} ${word}`;
  }
  return lead + lines.map((line) => paintCode(terminal, line)).join("\n" + " ".repeat(lead.length));
}

export const paintCode = (terminal: Terminal, text: string): string =>
  text.replace(/`[^`]+`/g, (code) => paint(terminal, "cyan", code));
