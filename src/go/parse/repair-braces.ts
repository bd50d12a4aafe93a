import { closerOf, isCloser, isName, matchingBracket, type Token } from "../syntax/tokens.js";
import { insert, type Draft, type Patch } from "./draft.js";

/** Closes brackets that were lost and removes closers that have no opener, one top-level declaration at a time. */
export function repairBraces(draft: Draft): void {
  const { tokens } = draft;
  const patches: Patch[] = [];
  let start = 0;
  for (let at = 1; at <= tokens.length; at++) {
    if (at < tokens.length && !startsTopLevelOnly(tokens, at)) continue;
    const chunk = tokens.slice(start, at);
    if (!isBalanced(chunk)) patches.push(...balance(draft, chunk));
    start = at;
  }
  draft.apply(patches);
}

/** Named functions, methods, imports and package clauses cannot stand inside braces. */
function startsTopLevelOnly(tokens: readonly Token[], at: number): boolean {
  const token = tokens[at];
  if (!token?.first) return false;
  if (token.text === "package" || token.text === "import") return true;
  return token.text === "func" && (isName(tokens[at + 1]) || isMethodHeader(tokens, at + 1));
}

/** Whether `(receiver) name(` starts at `at`. */
export function isMethodHeader(tokens: readonly Token[], at: number): boolean {
  if (tokens[at]?.text !== "(") return false;
  const near = tokens.slice(at, at + 40);
  const close = matchingBracket(near, 0);
  const afterName = near[close + 2]?.text;
  return close > 1 && isName(near[close + 1]) && (afterName === "(" || afterName === "[");
}

function isBalanced(chunk: readonly Token[]): boolean {
  const expected: string[] = [];
  for (const token of chunk) {
    const closer = closerOf(token);
    if (closer) expected.push(closer);
    else if (isCloser(token) && expected.pop() !== token.text) return false;
  }
  return expected.length === 0;
}

interface Opener {
  token: Token;
  closer: string;
  /** Of the line that opened it. */
  indent: number;
  /** The lines inside are indented further, so indentation can say where it ends. */
  indented: boolean | undefined;
}

function balance(draft: Draft, chunk: readonly Token[]): Patch[] {
  const patches: Patch[] = [];
  const open: Opener[] = [];
  let missing = chunk.filter((token) => closerOf(token)).length - chunk.filter(isCloser).length;
  let indent = 0;
  let lastEnd = 0;
  const closeInnermost = (): void => {
    const opener = open.pop();
    if (!opener) return;
    missing--;
    patches.push(insert(lastEnd, opener.closer));
    draft.report("unclosed", opener.token.pos, opener.token.end);
  };

  chunk.forEach((token, at) => {
    if (token.first) {
      indent = token.pos - draft.text.lastIndexOf("\n", token.pos) - 1;
      const innermost = open.at(-1);
      if (innermost) innermost.indented ??= indent > innermost.indent;
      while (missing > 0 && endsByIndent(open.at(-1), indent, token, chunk[at + 1])) closeInnermost();
    }
    const closer = closerOf(token);
    if (closer) open.push({ token, closer, indent, indented: undefined });
    else if (isCloser(token)) {
      // Only a brace may close what was left open inside it: a stray `)` must not end a block.
      if (token.text === "}" && open.some((opener) => opener.closer === "}")) {
        while (open.at(-1)?.closer !== "}") closeInnermost();
      }
      if (open.at(-1)?.closer === token.text) open.pop();
      else {
        missing++;
        patches.push({ pos: token.pos, end: token.end, text: "" });
        draft.report("unopened", token.pos, token.end);
      }
    }
    if (token.text !== "\n") lastEnd = token.end;
  });
  while (open.length > 0) closeInnermost();
  return patches;
}

function endsByIndent(opener: Opener | undefined, indent: number, token: Token, next: Token | undefined): boolean {
  if (!opener) return false;
  if (isCloser(token)) return opener.indented === true && indent < opener.indent;
  const isClauseOrLabel = token.text === "case" || next?.text === ":";
  return indent <= opener.indent && !isClauseOrLabel && (opener.indented === true || opener.closer !== "}");
}
