// Undoes the loss of line breaks, as in a Discord option or a one-line input box.
import type { Break } from "./cursor.js";
import { lexAlone, trackBrackets } from "./lex.js";

const NAME = String.raw`[A-Za-z_]\w{0,60}`;
const PLACE = String.raw`\*?${NAME}(?:\.${NAME}|\[[^\]\s]{1,40}\]){0,6}`;
const TYPE = String.raw`(?:(?:u?int\d{0,2}|float\d\d|string|bool|byte)\b|\*\w|\[\d{0,9}\]\S|map\[|chan |(?:sync|atomic|time)\.[A-Z])`;

/** What a line of code can start with, and a sentence hardly ever holds. */
const CODE_START = new RegExp(
  String.raw`\t|\s(?:\/\/|` +
    [
      String.raw`[})](?:\s|$|\()`,
      String.raw`package (?:main\b|\w{1,60} {1,3}(?:import|type|func|var|const|\/\/))|import [("]|(?:var|const|type) \(`,
      String.raw`func ?(?:\([^()]{1,80}\) ?)?${NAME}[([]`,
      String.raw`type ${NAME}(?:\[[^\]]{1,80}\])? (?:(?:struct|interface) ?\{|func\(|${TYPE})`,
      String.raw`(?:var|const) ${NAME}(?:, ${NAME}){0,5} (?::?=|[A-Z]|\w{1,30}\.|${TYPE})`,
      String.raw`(?:go|defer) (?:func ?\(|${PLACE}\()`,
      String.raw`(?:if|for|switch|select) (?:(?![a-z] [a-z]|\/\/)[^{}]|(?<=rang)e ){0,120}\{`,
      String.raw`return (?:(?![a-z] [a-z]|\/\/)[^}]){0,120}\}`,
      String.raw`case [^:]{1,60}:|default:`,
      String.raw`${PLACE}(?:, ${PLACE}){0,5}(?: ?[-+*/:|]?= |\+\+|--| <- )|<-${NAME}`,
      String.raw`${PLACE}\((?!\) [a-z]{1,20} [a-z])`,
      String.raw`(?!(?:an?|the|of|as|to|is|one|into|in|for) )${NAME}(?:, ${NAME}){0,5} {1,30}${TYPE}`,
    ].join("|") +
    ")",
  "g",
);

const INDENTED_START = /\t| {3}| [})](?:\s|$)/g;

export interface OneLine {
  text: string;
  masked: string;
  /** The offset after each `//` comment. */
  commentEnds: number[];
  /** One of them was chosen by its wording, and may be wrong. */
  guessed: boolean;
}

/** Ends each `//` comment where the code seems to go on. */
export function endComments(line: string): OneLine {
  const result: OneLine = { text: "", masked: "", commentEnds: [], guessed: false };
  const isIndented = /\{ ?(?:\t| {2})/.test(line);
  const open: string[] = [];
  for (let rest = line; rest !== "";) {
    const { text, masked } = lexAlone(rest);

    trackBrackets(masked, open);
    // Where the indentation survived, it says where each line inside a block began.
    const pattern = open.length > 0 && isIndented ? INDENTED_START : CODE_START;
    pattern.lastIndex = masked.length + 2;
    const resume = text.length > masked.length ? pattern.exec(text) : null;
    const end = resume?.index ?? text.length;
    result.text += text.slice(0, end);
    result.masked += masked.padEnd(end);
    if (resume) result.commentEnds.push(result.text.length);
    result.guessed ||= resume !== null && pattern === CODE_START;
    rest = text.slice(end);
  }
  return result;
}

/** Breaks `text` before each statement and after each comment. */
export function breakLines(text: string, breaks: readonly Break[], commentEnds: readonly number[]): string[] {
  const cuts = [...breaks, ...commentEnds.map((pos) => ({ pos, indent: undefined }))].sort((a, b) => a.pos - b.pos);
  const lines: string[] = [];
  let from = 0;
  let indent = 0;
  for (const cut of [...cuts, { pos: text.length, indent: 0 }]) {
    const line = text.slice(from, cut.pos).trim();
    if (line !== "") lines.push("\t".repeat(Math.min(indent, 10)) + line);
    from = cut.pos;
    indent = cut.indent ?? indent;
  }
  return lines;
}
