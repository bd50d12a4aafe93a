/** What must come to end a literal that runs on past its line. Empty outside one. */
export type Awaited = "" | "`" | "*/";

export interface Lexed {
  /** The line with the damage outside its strings and comments repaired. */
  text: string;
  /**
   * The text up to any `//` comment, with each string or rune replaced by `` `__` ``, each block comment by spaces and
   * each unpaired quote by `?`. Offsets are those of `text`.
   */
  masked: string;
  awaited: Awaited;
}

/** What editors, phones and terminals put in place of Go's own characters. */
const LOOKALIKES: Partial<Record<string, string>> = {
  "…": "...",
  "–": "-",
  "−": "-",
  "‐": "-",
  "‑": "-",
  "—": "--",
  "←": "<-",
  "≠": "!=",
  "≤": "<=",
  "≥": ">=",
  "≔": ":=",
  "∗": "*",
  "。": ".",
  "\u037e": ";",
};

const NOT_PLAIN = /["'`\\]|\/[/*]|[^\t -~]/gu;
const STRAIGHT_STRING = /"(?:[^"\\]|\\[^])*"/y;
const BENT_STRING = /["“”„＂]((?:[^"“”＂\\]|\\[^])*)["“”＂]/y;
const ANGLED_STRING = /«([^«»"\\]*)»/y;
const RUNE = /['‘’‚]([^'\\]|\\['‘’]|\\[^'‘’]{1,9})['‘’]/uy;
const MARKDOWN_ESCAPE = /\\([*_[\]<>&|(){}#+.!=~-])/y;
// eslint-disable-next-line no-control-regex -- a terminal's colour codes start with one
const COLOUR_CODE = /\x1b\[[\d;]{0,40}[mK]/y;

/**
 * Separates one line's code from its literals. `comesLater` says whether a later line could end a raw string or a
 * block comment; where none could, the opener is only a stray character.
 */
export function lex(line: string, awaited: Awaited, comesLater: (closer: Awaited) => boolean): Lexed {
  if (!awaited && line.search(NOT_PLAIN) < 0) return { text: line, masked: line, awaited };
  const result: Lexed = { text: "", masked: "", awaited: "" };
  let at = 0;
  // Once a search for a closer has failed, repeating it for each later opener would take quadratic time.
  const hopeless = new Set<RegExp | Awaited>();

  const emit = (length: number, text: string, masked = text): true => {
    result.text += text;
    result.masked += masked;
    at += length;
    return true;
  };
  const matchHere = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    return pattern.exec(line);
  };
  const string = (pattern: RegExp): boolean => {
    const match = hopeless.has(pattern) ? null : matchHere(pattern);
    if (!match) return !hopeless.add(pattern);
    const text = match[1] === undefined ? match[0] : `"${match[1].replace(/\\[“”]/g, '\\"')}"`;
    return emit(match[0].length, text, maskOf(text));
  };
  const rune = (): boolean => {
    const match = matchHere(RUNE);
    const text = `'${match?.[1]?.replace(/^\\[‘’]/, "\\'") ?? ""}'`;
    return match !== null && emit(match[0].length, text, maskOf(text));
  };
  const multiline = (closer: Awaited, openerLength: number): boolean => {
    const end = hopeless.has(closer) ? -1 : line.indexOf(closer, at + openerLength);
    if (end < 0 && openerLength > 0 && !comesLater(closer)) return !hopeless.add(closer);
    if (end < 0) result.awaited = closer;
    const text = line.slice(at, end < 0 ? undefined : end + closer.length);
    return emit(text.length, text, closer === "`" ? maskOf(text) : " ".repeat(text.length));
  };
  const replaced = (pattern: RegExp): boolean => {
    const match = matchHere(pattern);
    return match !== null && emit(match[0].length, match[1] ?? "");
  };
  const special = (char: string): boolean => {
    if (char === "//") return emit(line.length - at, line.slice(at), "");
    if (char === "/*") return multiline("*/", 2) || emit(2, char);
    if (char === "`") return multiline("`", 1) || emit(1, char, "?");
    if (char === "\\") return replaced(MARKDOWN_ESCAPE) || emit(1, char);
    if (char === "«") return string(ANGLED_STRING) || emit(1, char, "?");
    if (/["“”„＂]/.test(char)) {
      return (char === '"' && string(STRAIGHT_STRING)) || string(BENT_STRING) || emit(1, char, "?");
    }
    if (/['‘’‚]/.test(char)) return rune() || emit(1, char, "?");
    return replaced(COLOUR_CODE) || emit(char.length, repaired(char));
  };

  if (awaited) multiline(awaited, 0);
  while (at < line.length) {
    const next = matchHere(NOT_PLAIN);
    const plain = line.slice(at, next?.index);
    emit(plain.length, plain);
    if (next) special(next[0]);
  }
  return result;
}

const maskOf = ({ length }: string): string => (length < 2 ? "0".repeat(length) : `\`${"_".repeat(length - 2)}\``);

function repaired(char: string): string {
  if (/[\p{Z}\f\v\r\u2800]/u.test(char)) return " ";
  if (/[\p{Cc}\p{Cf}\ufe0f]/u.test(char)) return "";
  // Full-width punctuation comes from Chinese and Japanese keyboards. Full-width letters are valid in names.
  if (/[！-／：-＠［-＿｛-～]/.test(char)) return char.normalize("NFKC");
  return LOOKALIKES[char] ?? char;
}

/** Lexes text that has no further lines. */
export const lexAlone = (line: string): Lexed => lex(line, "", () => false);

const CLOSERS: Partial<Record<string, string>> = { "(": ")", "[": "]", "{": "}" };

/** Follows a line's brackets in `open`, the closers still due. Returns the offset after the one that emptied it, or -1. */
export function trackBrackets(masked: string, open: string[]): number {
  let emptiedAt = -1;
  for (const { 0: bracket, index } of masked.matchAll(/[()[\]{}]/g)) {
    const closer = CLOSERS[bracket];
    if (closer) open.push(closer);
    else {
      // A brace also ends what was left open inside it, while a stray `)`, as in a smiley, ends nothing.
      if (bracket === "}") while (open.length > 0 && open.at(-1) !== "}") open.pop();
      if (open.at(-1) !== bracket) continue;
      open.pop();
      if (open.length === 0 && emptiedAt < 0) emptiedAt = index + 1;
    }
  }
  return emptiedAt;
}
