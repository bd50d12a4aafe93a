// Just enough of Go's grammar to say where each statement on a line ends. It builds no tree, and inside parentheses
// and literals it accepts anything. Where Go would need a line break to decide, it goes by how gofmt spaces code.
import { closerOf, isCloser, matchingBracket } from "../../go/syntax/tokens.js";
import { isBuiltInType, MISFIT, type Cursor } from "./cursor.js";

/** `weak` is valid Go that English or a program's output could be as well; `none` is a bare value. */
export type Evidence = "declaration" | "strong" | "weak" | "none";

const BINARY = "|| && == != < <= > >= + - | ^ * / % << >> & &^".split(" ");
const ASSIGNS = "= := += -= *= /= %= &= |= ^= <<= >>= &^=".split(" ");
const TYPE_STARTS = ["*", "[", "map", "chan", "func", "struct", "interface", "<-"];
const ENDS = ["", ";", "}", ")", "case", "default"];

export function statement(c: Cursor): Evidence {
  const keyword = c.text();
  if (c.accept("package")) return packageName(c);
  if (c.accept("import")) return specs(c, importSpec);
  if (c.accept("type")) return specs(c, typeSpec);
  if (c.accept("var", "const")) return specs(c, (_, grouped) => valueSpec(c, keyword === "const", grouped));
  if (keyword === "func" && isFuncDeclaration(c)) return funcDeclaration(c);
  if (c.accept("if", "for", "switch", "select")) return control(c);
  if (c.accept("go", "defer")) return expression(c) === "call" ? "strong" : "none";
  if (c.accept("return")) return ENDS.includes(c.text()) || list(c) === "name" ? "weak" : "strong";
  if (c.accept("break", "continue", "goto", "fallthrough")) {
    if (c.isName() && ENDS.includes(c.text(1))) c.at++;
    return "weak";
  }
  if (c.accept("case", "default")) {
    if (keyword === "case") simple(c);
    c.expect(":");
    return "weak";
  }
  if (c.isName() && c.text(1) === ":" && ["for", "switch", "select"].includes(c.text(2))) {
    c.at += 2;
    return "weak";
  }
  if (c.accept("..", "...", "....")) return "weak";
  if (keyword !== "{") return simple(c);
  block(c);
  return "none";
}

/** Reads the items between a bracket and its closer, and puts each on a line of its own. */
function items(c: Cursor, opener: string, item: (c: Cursor) => unknown): void {
  const [open, firstBreak, indent] = [c.at, c.breaks.length, c.indent];
  c.expect(opener);
  const closer = opener === "{" ? "}" : ")";
  try {
    c.indent++;
    for (let first = true; c.text() !== closer; first = false) {
      if (c.done) throw MISFIT;
      const isClause = c.text() === "case" || c.text() === "default";
      c.breakHere(!first && ![";", ":"].includes(c.text(-1)), isClause ? indent : c.indent);
      if (c.text() !== ";") c.nested(() => item(c));
      c.accept(";");
    }
    if (c.at > open + 1) c.breakHere(false, indent);
    c.at++;
  } catch (error) {
    if (error !== MISFIT || c.done) throw error;
    // What is wrong inside is for the parser to report.
    const close = matchingBracket(c.tokens, open);
    if (!c.breaks.slice(firstBreak).some(({ needed }) => needed)) c.breaks.length = firstBreak;
    c.at = close < 0 ? c.tokens.length : close + 1;
    if (close < 0) throw error;
  } finally {
    c.indent = indent;
  }
}

function block(c: Cursor): void {
  items(c, "{", statement);
}

function specs(c: Cursor, spec: (c: Cursor, grouped: boolean) => Evidence): Evidence {
  if (c.text() !== "(") return spec(c, false);
  items(c, "(", () => spec(c, true));
  return "strong";
}

/** People who type from memory put quotes around a package's name, and forget those around an import. */
function packageName(c: Cursor): Evidence {
  if (!c.acceptString()) c.name();
  return "strong";
}

function importSpec(c: Cursor): Evidence {
  if (c.acceptString()) return "strong";
  if (!c.accept(".")) c.name();
  return c.acceptString() ? "strong" : "weak";
}

function typeSpec(c: Cursor): Evidence {
  const name = c.name();
  if (c.text() === "[" && c.isName(1) && !["]", "."].includes(c.text(2))) brackets(c);
  c.accept("=");
  const start = c.at;
  type(c);
  if (c.text(-1) === "}") return "declaration";
  return c.at > start + 1 || isBuiltInType(c.text(-1)) || /[A-Z]/.test(name + c.text(-1)) ? "strong" : "weak";
}

function valueSpec(c: Cursor, isConstant: boolean, grouped: boolean): Evidence {
  const name = c.name();
  while (c.accept(",")) c.name();
  const hasType = isConstant && grouped ? isKnownType(c) && [c.text(1), c.text(3)].includes("=") : c.text() !== "=";
  if (hasType) type(c);
  if (c.accept("=", ":=")) list(c);
  else if (!grouped && (isConstant || ["is", "was", "not", "and", "or", "vs"].includes(name))) return "weak";
  return "strong";
}

function isFuncDeclaration(c: Cursor): boolean {
  if (c.isName(1)) return true;
  const near = c.tokens.slice(c.at + 1, c.at + 40);
  const name = matchingBracket(near, 0) + 2;
  return name > 3 && c.isName(name) && c.text(name + 1) === "(";
}

function funcDeclaration(c: Cursor): Evidence {
  c.expect("func");
  if (c.text() === "(") brackets(c);
  c.name();
  if (c.text() === "[") brackets(c);
  signature(c, true);
  if (c.text() !== "{") return "strong";
  block(c);
  return "declaration";
}

function control(c: Cursor): Evidence {
  while (c.text() !== "{") {
    if (c.accept(";")) continue;
    simple(c, true);
    if (c.text() !== ";" && c.text() !== "{") throw MISFIT;
  }
  block(c);
  if (c.accept("else")) {
    c.accept("if");
    c.nested(() => control(c));
  }
  return "strong";
}

function simple(c: Cursor, inHeader = false): Evidence {
  const start = c.at;
  const isReceive = c.text() === "<-";
  const target = list(c, inHeader);
  if (c.accept("++", "--")) return target === "name" && /^[Cc]$/.test(c.text(-2)) ? "weak" : "strong";
  // `wait() <-done` is two statements, and `results <- x` is one.
  if (c.text() === "<-" && !((target === "call" || isReceive) && isPrefix(c))) {
    c.at++;
    return expression(c, inHeader) === "name" && target === "name" ? "weak" : "strong";
  }
  const operator = c.text();
  if (c.accept(...ASSIGNS)) {
    const value = list(c, inHeader);
    return operator === "=" && target === "name" && (value === "name" || value === "literal") ? "weak" : "strong";
  }
  const isRemark = c.tokens[start + 1]?.text === "(" && c.spaceBefore(start + 1 - c.at) !== "";
  return (target === "call" && !isRemark) || isReceive ? "strong" : "none";
}

type Shape = "name" | "literal" | "call" | "other";

function list(c: Cursor, inHeader = false): Shape {
  let shape = expression(c, inHeader);
  while (c.accept(",")) shape = expression(c, inHeader) === "name" && shape === "name" ? "name" : "other";
  return shape;
}

function expression(c: Cursor, inHeader = false): Shape {
  let shape = operand(c, inHeader);
  while (!startsStoreThroughPointer(c) && c.accept(...BINARY)) {
    operand(c, inHeader);
    shape = "other";
  }
  return shape;
}

/** Whether the operator is spaced as a unary one: apart from what is before it, and touching what follows. */
const isPrefix = (c: Cursor): boolean => c.spaceBefore() !== "" && c.spaceBefore(1) === "";

function startsStoreThroughPointer(c: Cursor): boolean {
  if (c.text() !== "*" || !isPrefix(c)) return false;
  let ahead = 1;
  while (ahead < 12 && (c.isName(ahead) ? !c.isName(ahead - 1) : [".", ",", "*"].includes(c.text(ahead)))) ahead++;
  return [...ASSIGNS, "++", "--"].includes(c.text(ahead));
}

function operand(c: Cursor, inHeader: boolean): Shape {
  const start = c.at;
  while (c.accept("&", "*", "-", "+", "!", "^", "<-", "range"));
  const hasPrefix = c.at > start;
  const { kind, text } = c.peek() ?? {};
  const isLiteral = kind === "number" || kind === "string" || text === "...";
  let shape: Shape = c.isName() ? "name" : isLiteral ? "literal" : "other";
  if (shape !== "other") c.at++;
  else if (text === "(") brackets(c);
  else if (text === "func") funcLiteral(c);
  else {
    if (!TYPE_STARTS.includes(c.text())) throw MISFIT;
    type(c);
    if (c.text() === "{") brackets(c);
  }
  for (let next = suffix(c, shape, inHeader); next; next = suffix(c, shape, inHeader)) shape = next;
  return hasPrefix ? "other" : shape;
}

function suffix(c: Cursor, shape: Shape, inHeader: boolean): Shape | undefined {
  if (shape === "literal" && c.text() !== "[") return undefined;
  if (c.accept(".")) {
    if (c.text() === "(") brackets(c);
    else c.name();
    return "other";
  }
  const opener = c.text();
  // `(*p).n = 1` starts a statement of its own.
  if (opener === "(" && isPrefix(c) && ["*", "&"].includes(c.text(1))) return undefined;
  if (opener !== "(" && opener !== "[" && (opener !== "{" || inHeader || !(c.isName(-1) || c.text(-1) === "]")))
    return undefined;
  brackets(c);
  return opener === "(" ? "call" : "other";
}

function funcLiteral(c: Cursor): void {
  c.expect("func");
  signature(c, true);
  if (c.text() === "{") block(c);
}

/** Passes over a pair of brackets, reading only what may hold statements or fields. */
function brackets(c: Cursor): void {
  c.nested(() => {
    for (c.at++; ;) {
      const token = c.peek();
      if (!token || token.kind === "stray") throw MISFIT;
      if (token.text === "func") funcLiteral(c);
      else if (token.text === "struct" || token.text === "interface") type(c);
      else if (closerOf(token)) brackets(c);
      else c.at++;
      if (isCloser(token)) return;
    }
  });
}

function signature(c: Cursor, mayHaveBody: boolean): void {
  if (c.text() !== "(") throw MISFIT;
  brackets(c);
  if (c.text() === "(") brackets(c);
  else if (c.text() === "func" ? !isFuncDeclaration(c) : startsResult(c, mayHaveBody)) type(c);
}

/** After `func()`, a name is the result's type unless it reads better as the start of the next line. */
function startsResult(c: Cursor, mayHaveBody: boolean): boolean {
  if (!c.isName()) return TYPE_STARTS.includes(c.text());
  const after = c.text(c.text(1) === "." ? 3 : 1);
  if (after === "(" || after === ":=" || c.spaceBefore().includes("\t")) return false;
  const isLast = [...ENDS, ",", "]", "{", "="].includes(after) || c.peek(1)?.kind === "string";
  return (
    isLast ||
    mayHaveBody ||
    isKnownType(c) ||
    (after === "[" && c.spaceBefore(1) === "") ||
    (c.text(2) === "(" && after !== "func")
  );
}

const isKnownType = (c: Cursor, ahead = 0): boolean =>
  c.isName(ahead) &&
  (isBuiltInType(c.text(ahead)) ||
    /^[A-Z]$/.test(c.text(ahead)) ||
    c.declaresType(c.text(ahead)) ||
    c.text(ahead + 1) === ".");

function type(c: Cursor): void {
  c.nested(() => {
    while (["*", "<-", "chan", "map", "~", "["].includes(c.text())) {
      if (c.text() === "[") brackets(c);
      else c.at++;
    }
    if (c.accept("struct")) items(c, "{", field);
    else if (c.accept("interface")) items(c, "{", interfaceElement);
    else if (c.accept("func")) signature(c, false);
    else if (c.text() === "(") brackets(c);
    else {
      c.name();
      if (c.accept(".")) c.name();
      if (c.text() === "[" && c.spaceBefore() === "") brackets(c);
    }
  });
}

function field(c: Cursor): void {
  if (c.accept("...")) return;
  if (!isEmbedded(c)) {
    do c.name();
    while (c.accept(","));
  }
  type(c);
  c.acceptString();
}

/** `Base name string` embeds `Base`, and `Base string` names a field. */
function isEmbedded(c: Cursor): boolean {
  if (!c.isName() || c.text(1) === "." || ENDS.includes(c.text(1)) || c.peek(1)?.kind === "string") return true;
  if (c.text(1) === "[") return c.spaceBefore(1) === "" && c.isName(2) && !c.isName(4);
  const next = c.text(1) === "*" ? 2 : 1;
  if (!c.isName(next) || isBuiltInType(c.text(next))) return false;
  const nextIsFieldName =
    next === 1 &&
    !isKnownType(c, 1) &&
    (isBuiltInType(c.text(2)) || ["[", ",", "map", "chan", "func"].includes(c.text(2))) &&
    (c.text(2) !== "[" || c.spaceBefore(2) !== "");
  if (nextIsFieldName) return true;
  const typeName = c.text(c.text(next + 1) === "." ? next + 2 : next);
  return (
    c.declaresType(c.text()) &&
    c.text() !== typeName &&
    !ENDS.includes(c.text(next + 1)) &&
    next === 1 &&
    !isKnownType(c, 1)
  );
}

function interfaceElement(c: Cursor): void {
  if (c.accept("...")) return;
  if (c.isName() && c.text(1) === "(") {
    c.at++;
    signature(c, false);
  } else {
    do type(c);
    while (c.accept("|"));
  }
}
