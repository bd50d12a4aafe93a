// What a line looks like, at a glance. Each test takes a masked line, and is linear in its length.
import { KEYWORDS } from "../../go/syntax/tokens.js";
import { isBuiltInType } from "./cursor.js";

/** Nothing is learnt from more of a line than this. */
const head = (masked: string): string => masked.trim().slice(0, 300);

/** No line of Go has three names in a row, a question mark or an apostrophe. */
export function isSentence(masked: string): boolean {
  const line = head(masked);
  if (/[?？¿]\s*$|\p{L}\?\p{L}|[,.] \p{L}{1,30}[.!]$/u.test(line)) return true;
  let run = 0;
  for (const word of line.split(" ")) {
    const [, name = "", after] = /^([\p{L}\d_]*)([^]*)$/u.exec(word) ?? [];
    if (word !== "" && (name === "" || KEYWORDS.has(name))) run = 0;
    else if (word !== "" && ++run === 3) return true;
    if (after) run = 0;
  }
  return false;
}

/** A sentence, or a few words such as `Output:` and `thanks` that would be no field or statement either. */
export function readsAsProse(masked: string): boolean {
  if (isSentence(masked)) return true;
  const words = head(masked).split(/[ ,]+/);
  const isCodeWord = (word: string): boolean => KEYWORDS.has(word.replace(":", "")) || isBuiltInType(word);
  return /^[\p{L}\d ,]+[.!:]*$/u.test(head(masked)) && !masked.trimEnd().endsWith(",") && !words.some(isCodeWord);
}

/** The line stops in the middle of an expression or a declaration. */
export const goesOn = (masked: string): boolean =>
  /(?:[,([=*/|&<]|[^.]\.|[^+]\+|[^-]-|^(?:func|type|var|const|import))$/.test(masked.trim().slice(-7));

/** Named functions, methods, imports and package clauses cannot stand inside brackets. */
export const isTopLevelOnly = (masked: string): boolean =>
  /^(?:func(?: +\w+ ?[([]| ?\([^()]+\) *(?!func\b|chan\b)\w+ ?\()|package \w+$|import [(`])/.test(head(masked));

/** Go, or an attempt at it, even if the rest of the line is wrong. */
export const startsLikeGo = (masked: string): boolean =>
  /^(?:\w+(?:, ?\w+)* ?:=(?!\))|func(?: \w+| ?)[([].*[{}]$|type\s+\w+ (?:struct|interface)\b|\(\w+ \*?\w+\) ?\w+\()/.test(
    head(masked),
  );

/** No other common language writes this. */
export const isDistinctlyGo = (masked: string): boolean =>
  /^(?:package \w+$|import [(`]|func\b|type \w+\S* [\w[*]|var \w+ [\w[*]|go \w|defer \w)|:=/.test(head(masked));

/** Part of a struct or a literal whose first line was not pasted. */
export const isMember = (masked: string): boolean =>
  /^(?:\w+(?:, \w+)* +[\w.*[\]]+(?: +`_*`)?|[\w`].*,)$/.test(head(masked)) && !isSentence(masked);

const OTHER_LANGUAGE = new RegExp(
  "^(?:" +
    [
      String.raw`(?:public|private|protected|static|abstract|final|export|pub|override|async) [\w <>[\],.]+[({=;]`,
      String.raw`(?:class|struct|interface|trait|enum|impl|namespace|message|service|protocol)\b ?[A-Z<][\w <>(),.:]*[{:]`,
      String.raw`(?:def|fn|fun|function) [\w.]+ ?[(<]`,
      String.raw`(?:void|int|bool|char|double|auto) \*?[\w:]+ ?\(.*\) ?(?:const )?[{;]?$`,
      String.raw`(?:let|val) (?:mut )?\w+(?::[^=]+)? ?=`,
      String.raw`(?:\w+ )?\w+ ?= ?(?:new \w|require\()`,
      String.raw`#include ?[<${"`"}]|(?:using|use) [\w.:{}, ]+;|import \w+\.[\w.*]+;?$|from [\w.]+ import |package \w+\.[\w.]+;`,
      String.raw`(?:console\.log|System\.out\.|Console\.Write|std::|println!|if __name__)`,
    ].join("|") +
    ")",
);

export const isOtherLanguage = (masked: string): boolean => OTHER_LANGUAGE.test(head(masked));

/** Operators, keywords and single-quoted strings that Go lacks, in a statement that could otherwise be Go's. */
export const hasForeignSyntax = (masked: string): boolean =>
  /=>|[=!]==|\bfunction ?\w* ?\(|\b(?:await|new|let) \w|[(,=:] ?\?[^?]{2,}\?|^const (?:[{[]|.*\);$)/.test(head(masked));
