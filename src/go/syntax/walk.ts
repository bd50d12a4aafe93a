import type { Expr, Ident, Node } from "./ast.js";

/** Visits `node` and all below it in source order. Returning false skips a node's children. */
export function walk(node: Node | undefined, visit: (node: Node) => unknown): void {
  const one = (child: Node | undefined): void => {
    if (child && visit(child) !== false) eachChild(child, one);
  };
  one(node);
}

export function eachChild(node: Node, one: (child: Node | undefined) => void): void {
  switch (node.kind) {
    case "ident":
    case "literal":
    case "gap":
    case "break":
    case "continue":
    case "goto":
    case "fallthrough":
      return;
    case "composite":
      one(node.type);
      node.elements.forEach(one);
      return;
    case "element":
      one(node.key);
      one(node.value);
      return;
    case "funcLit":
      one(node.type);
      one(node.body);
      return;
    case "paren":
    case "star":
    case "unary":
    case "selector":
      one(node.operand);
      return;
    case "index":
      one(node.operand);
      node.indices.forEach(one);
      return;
    case "slice":
      [node.operand, node.low, node.high, node.max].forEach(one);
      return;
    case "assertion":
      one(node.operand);
      one(node.type);
      return;
    case "call":
      one(node.callee);
      node.args.forEach(one);
      return;
    case "binary":
      one(node.left);
      one(node.right);
      return;
    case "arrayType":
      one(node.length);
      one(node.element);
      return;
    case "sliceType":
    case "chanType":
      one(node.element);
      return;
    case "mapType":
      one(node.key);
      one(node.element);
      return;
    case "funcType":
      node.params.forEach(one);
      node.results.forEach(one);
      return;
    case "structType":
      node.fields.forEach(one);
      return;
    case "interfaceType":
      node.members.forEach(one);
      return;
    case "field":
      one(node.type);
      return;
    case "var":
    case "const":
      node.names.forEach(one);
      one(node.type);
      node.values.forEach(one);
      return;
    case "type":
      node.typeParams.forEach(one);
      one(node.type);
      return;
    case "expression":
      one(node.expr);
      return;
    case "send":
      one(node.channel);
      one(node.value);
      return;
    case "incDec":
      one(node.target);
      return;
    case "assign":
      node.targets.forEach(one);
      node.values.forEach(one);
      return;
    case "go":
    case "defer":
      one(node.call);
      return;
    case "return":
      node.values.forEach(one);
      return;
    case "block":
      node.body.forEach(one);
      return;
    case "if":
      one(node.init);
      one(node.condition);
      one(node.then);
      one(node.otherwise);
      return;
    case "switch":
      one(node.init);
      one(node.tag);
      node.clauses.forEach(one);
      return;
    case "typeSwitch":
      one(node.init);
      one(node.operand);
      node.clauses.forEach(one);
      return;
    case "case":
      node.values.forEach(one);
      node.body.forEach(one);
      return;
    case "select":
      node.clauses.forEach(one);
      return;
    case "comm":
      one(node.comm);
      node.body.forEach(one);
      return;
    case "for":
      [node.init, node.condition, node.post, node.body].forEach(one);
      return;
    case "range":
      [node.key, node.value, node.operand, node.body].forEach(one);
      return;
    case "labeled":
      one(node.body);
      return;
    case "func":
      one(node.receiver);
      node.typeParams.forEach(one);
      one(node.type);
      one(node.body);
      return;
  }
}

/** The nodes from `root` down to `target`, both included; empty if `target` is not below `root`. */
export function pathTo(root: Node, target: Node): Node[] {
  if (root === target) return [root];
  let found: Node[] = [];
  eachChild(root, (child) => {
    if (found.length === 0 && child && child.pos <= target.pos && target.end <= child.end)
      found = pathTo(child, target);
  });
  return found.length > 0 ? [root, ...found] : found;
}

export function unparen(expr: Expr): Expr {
  while (expr.kind === "paren") expr = expr.operand;
  return expr;
}

export const isBlank = (expr: Expr): boolean => expr.kind === "ident" && expr.name === "_";

export const isNil = (expr: Expr): boolean => expr.kind === "ident" && expr.name === "nil";

/** The name in `T`, `*T`, `pkg.T` or `T[A]`. */
export function typeNameIn(expr: Expr): Ident | undefined {
  if (expr.kind === "ident") return expr;
  if (expr.kind === "selector") return expr.name;
  return expr.kind === "star" || expr.kind === "paren" || expr.kind === "index" ? typeNameIn(expr.operand) : undefined;
}
