import type { Decl, FuncDecl, Node, Stmt } from "../syntax/ast.js";
import { walk } from "../syntax/walk.js";

export const SCRIPT_NAME = "the top-level statements";

/**
 * Separates a file's declarations from the statements that stand beside them, which become one function.
 * A `var` goes with the statements unless a declaration or an earlier statement needs it.
 */
export function separateScript(items: readonly (Decl | Stmt)[]): { decls: Decl[]; script: FuncDecl | undefined } {
  const declarations = items.filter(isDecl);
  if (items.every((item) => isDecl(item) || item.kind === "gap")) return { decls: declarations, script: undefined };

  const needed = new Set(declarations.flatMap((decl) => (decl.kind === "var" ? [] : freeNames(decl))));
  const decls: Decl[] = [];
  const body: Stmt[] = [];
  for (const item of items) {
    const isLocal = item.kind === "var" && !item.names.some(({ name }) => needed.has(name));
    if (isLocal || !isDecl(item)) body.push(item);
    else decls.push(item);
    if (item.kind !== "func") for (const name of freeNames(item)) needed.add(name);
  }
  return { decls, script: wrap(withoutOuterGaps(body, decls)) };
}

const isDecl = (item: Decl | Stmt): item is Decl => ["func", "var", "const", "type"].includes(item.kind);

/** A `...` next to a function declaration stands for other declarations, not for statements. */
function withoutOuterGaps(body: Stmt[], decls: readonly Decl[]): Stmt[] {
  const isApart = (a: Node | undefined, b: Node | undefined): boolean =>
    !a || !b || decls.some((decl) => a.end <= decl.pos && decl.end <= b.pos);
  const real = body.filter((stmt) => stmt.kind !== "gap");
  return body.filter((stmt) => {
    if (stmt.kind !== "gap" || stmt.declares.length > 0) return true;
    const previous = real.findLast((other) => other.end <= stmt.pos);
    return (
      !isApart(previous, stmt) &&
      !decls.some(
        (decl) => decl.pos >= stmt.end && !real.some((other) => other.pos >= stmt.end && other.pos < decl.pos),
      )
    );
  });
}

function freeNames(root: Node): string[] {
  const used = new Set<string>();
  const declared = new Set<string>();
  const declare = (names: readonly (Node | undefined)[]): void => {
    for (const name of names) if (name?.kind === "ident") declared.add(name.name);
  };
  walk(root, (node) => {
    if (node.kind === "ident") used.add(node.name);
    else if (node.kind === "field" || node.kind === "var" || node.kind === "const") declare(node.names);
    else if (node.kind === "assign" && node.op === ":=") declare(node.targets);
    else if (node.kind === "range" && node.defines) declare([node.key, node.value]);
    else if (node.kind === "typeSwitch") declare([node.name]);
  });
  return [...used].filter((name) => !declared.has(name));
}

function wrap(body: Stmt[]): FuncDecl | undefined {
  const [first] = body;
  if (!first) return undefined;
  const whole = { source: first.source, pos: first.pos, end: body.at(-1)?.end ?? first.end };
  const start = { ...whole, end: whole.pos };
  return {
    kind: "func",
    ...whole,
    receiver: undefined,
    name: { kind: "ident", ...start, name: SCRIPT_NAME },
    typeParams: [],
    type: { kind: "funcType", ...start, params: [], results: [], variadic: false },
    body: { kind: "block", ...whole, body },
  };
}
