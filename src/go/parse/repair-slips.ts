import { closerOf, isCloser, isName, matchingBracket, type Token } from "../syntax/tokens.js";
import { insert, type Draft, type Patch } from "./draft.js";
import { isMethodHeader } from "./repair-braces.js";
import { parses } from "./tree-sitter.js";

/** Mends the slips of code typed from memory whose meaning is not in doubt, and the Go that the grammar lacks. */
export function repairSlips(draft: Draft): void {
  const { tokens } = draft;
  const patches: Patch[] = [];
  /** For each open bracket, whether a line directly inside it has ended with a comma. */
  const lists: boolean[] = [];
  tokens.forEach((token, at) => {
    const next = tokens[at + 1];
    if (token.text === "package" && next?.kind === "string") {
      patches.push({ pos: next.pos, end: next.end, text: ` ${next.text.slice(1, -1)}` });
    } else if (token.first && lists.length === 0 && isMethodHeader(tokens, at)) {
      patches.push(insert(token.pos, "func "));
    } else if (
      (token.text === "new" || token.text === "make") &&
      next?.text === "(" &&
      tokens[at - 1]?.text !== "." &&
      takesValue(draft, at)
    ) {
      // Names are read from the original text, so the call is still `new` afterwards.
      patches.push({ pos: token.pos, end: token.end, text: token.text.toUpperCase() });
    } else if (token.text === "func" && lists.length === 0 && isMethodHeader(tokens, at + 1)) {
      patches.push(...hideMethodTypeParams(tokens, at + 1));
    } else if (token.text === "\n" && lists.at(-1) === true && tokens[at - 1]) {
      if (isName(next) && tokens[at + 2]?.text === ":") patches.push(insert(tokens[at - 1]?.end ?? 0, ","));
    }
    if (closerOf(token)) lists.push(false);
    else if (isCloser(token)) lists.pop();
    else if (token.text === "," && next?.first && lists.length > 0) lists[lists.length - 1] = true;
  });
  draft.apply(patches);
}

/** The grammar wants a type here, but `new` also takes a value, and either name can be shadowed. */
function takesValue(draft: Draft, at: number): boolean {
  const near = draft.tokens.slice(at, at + 500);
  const close = near[matchingBracket(near, 1)];
  return close !== undefined && !parses(draft.text.slice(near[0]?.pos, close.end));
}

/** The grammar has no methods with type parameters. Without the list, those parameters are unknown types. */
function hideMethodTypeParams(tokens: readonly Token[], receiver: number): Patch[] {
  const open = matchingBracket(tokens, receiver) + 2;
  const first = tokens[open];
  const last = first?.text === "[" ? tokens[matchingBracket(tokens, open)] : undefined;
  return first && last ? [{ pos: first.pos, end: last.end, text: "" }] : [];
}
