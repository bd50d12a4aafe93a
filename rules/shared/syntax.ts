import {
  contains,
  eachChild,
  pathTo,
  walk,
  type File,
  type Ident,
  type Node,
  type Program,
  type Span,
  type Stmt,
  type Variable,
} from "../../src/go/index.js";

/** Visits all the code under review. */
export function walkProgram(program: Program, visit: (node: Node) => unknown): void {
  for (const file of program.files) {
    if (!program.background.has(file)) for (const decl of [...file.decls, file.script]) walk(decl, visit);
  }
}

export const fileOf = (program: Program, span: Span): File | undefined =>
  program.files.find(
    (file) => file.source === span.source && [...file.decls, file.script].some((decl) => decl && contains(decl, span)),
  );

/** The nodes around `node`, innermost first. */
export function ancestorsOf(program: Program, node: Node): Node[] {
  const file = fileOf(program, node);
  const roots = [...(file?.decls ?? []), file?.script].filter((decl) => decl && contains(decl, node));
  return roots.flatMap((root) => (root ? pathTo(root, node).slice(0, -1) : [])).reverse();
}

/** The statement that holds `node`, if another statement can be put before or after it. */
export function statementAround(program: Program, node: Node): Stmt | undefined {
  const chain = [node, ...ancestorsOf(program, node)];
  for (const [at, parent] of chain.slice(1).entries()) {
    const holdsStatements = parent.kind === "block" || parent.kind === "case" || parent.kind === "comm";
    const statement = holdsStatements ? parent.body.find((child) => child === chain[at]) : undefined;
    if (holdsStatements) return statement && startsItsLine(statement) ? statement : undefined;
  }
  return undefined;
}

export const startsItsLine = ({ source, pos }: Span): boolean =>
  source.lineStart(source.lineOf(pos)) + source.indentAt(pos).length === pos;

/** Each mention of a variable after its declaration, with the node that holds it. */
export function mentionsIn(program: Program, variable: Variable): { ident: Ident; parent: Node }[] {
  const mentions: { ident: Ident; parent: Node }[] = [];
  walk(variable.owner?.body, (parent) => {
    eachChild(parent, (child) => {
      if (child?.kind === "ident" && child !== variable.decl && program.bindings.get(child) === variable)
        mentions.push({ ident: child, parent });
    });
  });
  return mentions;
}

/** The first of `wanted` that is not already a name in `scope`. */
export function freshName(scope: Node | undefined, ...wanted: string[]): string {
  const taken = new Set<string>();
  walk(scope, (node) => {
    if (node.kind === "ident") taken.add(node.name);
    if (node.kind === "field") for (const { name } of node.names) taken.add(name);
  });
  let name = wanted.find((candidate) => !taken.has(candidate));
  for (let suffix = 2; name === undefined || taken.has(name); suffix++) name = `${wanted[0] ?? "v"}${suffix}`;
  return name;
}

/** Whether evaluating an expression twice does no harm. */
export function isRepeatable(expr: Node): boolean {
  let repeatable = true;
  walk(expr, (node) => (repeatable &&= node.kind !== "call" && !(node.kind === "unary" && node.op === "<-")));
  return repeatable;
}
