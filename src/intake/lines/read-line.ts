import { Cursor, MISFIT, type Break } from "./cursor.js";
import { statement, type Evidence } from "./grammar.js";
import { isSentence } from "./signs.js";

/** The Go at the start of a line. */
export interface Reading {
  /** Of each statement. One that goes on in the next line is `strong`. */
  statements: Evidence[];
  /** The offset where the Go stops, or undefined if it fills the line. */
  stop: number | undefined;
  breaks: Break[];
}

/** After these, Go inserts no semicolon. A full stop and a comma end sentences too, so they need more evidence. */
const CONTINUES = /(?:[{([]|:=|[^+-][-+*/=|&]|(?:[(=]|\)\.).{0,200}[,.])\s*$/;

/** `runsOn` says that the line ends inside a raw string or a block comment. */
export function readLine(masked: string, runsOn = false): Reading {
  const cursor = new Cursor(masked);
  const read: { evidence: Evidence; start: number; breaks: number }[] = [];
  while (!cursor.done) {
    let last = { start: cursor.at, breaks: cursor.breaks.length };
    if (cursor.at > 0) cursor.breakHere(cursor.text(-1) !== ";" && cursor.text(-1) !== ":");
    const evidence = next(cursor, masked, last.start, runsOn);
    if (evidence === "none") {
      // Before prose, words such as `type mismatch is` are prose too.
      while (read.at(-1)?.evidence === "weak") last = read.pop() ?? last;
      const statements = read.map((one) => one.evidence);
      return { statements, stop: cursor.tokens[last.start]?.pos ?? 0, breaks: cursor.breaks.slice(0, last.breaks) };
    }
    read.push({ evidence, ...last });
    cursor.accept(";");
  }
  return { statements: read.map(({ evidence }) => evidence), stop: undefined, breaks: cursor.breaks };
}

function next(cursor: Cursor, masked: string, start: number, runsOn: boolean): Evidence {
  try {
    return statement(cursor);
  } catch (error) {
    if (error !== MISFIT) throw error;
    // No prose nests like this. The parser reads deeper, and names its limit if it cannot.
    if (cursor.isTooDeep) {
      cursor.at = cursor.tokens.length;
      return "strong";
    }
    if (!cursor.done || cursor.at - start < 2) return "none";
    const text = masked.slice(cursor.tokens[start]?.pos);
    // A declaration on one line may have lost its last brace.
    if (/^(?:func|type)\b[^{]*\{/.test(text)) return "declaration";
    const isCode =
      /^(?:import|var|const|type|func|if|for|switch|select|go|defer|return)\b|:=|^[\w.[\]*, ]{1,200}=|^[\w.]{1,200}\(/.test(
        text,
      );
    return isCode && !isSentence(text) && (runsOn || CONTINUES.test(text.trimEnd().slice(-220))) ? "strong" : "none";
  }
}
