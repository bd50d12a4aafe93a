import {
  BOOL,
  coreType,
  eachChild,
  isInterface,
  isUnknown,
  toInteger,
  UNKNOWN,
  unparen,
  UNTYPED_NIL,
  type Binary,
  type Composite,
  type Expr,
  type Node,
  type SliceExpr,
  type Type,
  type Unary,
  type Variable,
} from "../../go/index.js";
import type { Builder } from "./builder.js";
import type { Block, Entry, Instr } from "./ir.js";
import { lowerCall, lowerMethodValue } from "./lower-calls.js";
import { addressOf, lowerPlace, storedPlace } from "./lower-places.js";
import { lowerFunc } from "./lower.js";

/**
 * Evaluates the calls and receives among some expressions before their plain reads. The language leaves that order
 * open and the compiler chooses this one, so `print(x, <-done)` reads `x` after the receive.
 */
export function hoist(b: Builder, exprs: readonly (Expr | undefined)[]): void {
  const visit = (node: Node | undefined): void => {
    if (!node || node.kind === "ident" || node.kind === "literal" || node.kind === "funcLit") return;
    if (!isEvent(b, node)) eachChild(node, visit);
    else if (!b.hoisted.has(node)) b.hoisted.set(node, lowerExpr(b, node));
  };
  exprs.forEach(visit);
}

function isEvent(b: Builder, node: Node): node is Expr {
  if (node.kind !== "call")
    return (node.kind === "unary" && node.op === "<-") || (node.kind === "binary" && isLogical(node));
  const { mode } = b.program.operandOf(node.callee);
  return mode !== "type" && mode !== "builtin";
}

const isLogical = ({ op }: Binary): boolean => op === "&&" || op === "||";

export function lowerExpr(b: Builder, expr: Expr, commaOk = false): Instr {
  const hoisted = b.hoisted.size > 0 ? b.hoisted.get(expr) : undefined;
  if (hoisted) {
    b.hoisted.delete(expr);
    return hoisted;
  }
  const { mode, type, value } = b.program.operandOf(expr);
  if (mode === "constant") return b.emit({ op: "constant", value }, expr, type);
  if (type === UNTYPED_NIL) return b.emit({ op: "zero" }, expr, type);
  const place = mode === "type" ? undefined : storedPlace(b, expr);
  if (place) return b.load(place);
  const binding = b.program.bindingOf(expr.kind === "index" ? expr.operand : expr);
  if (binding?.kind === "func") return b.emit({ op: "function", func: binding }, expr, type);

  const resultType: Type = commaOk ? { kind: "tuple", types: [type, BOOL] } : type;
  switch (expr.kind) {
    case "paren":
      return lowerExpr(b, expr.operand, commaOk);
    case "call":
      return lowerCall(b, expr, "call", expr);
    case "selector":
      return lowerMethodValue(b, expr);
    case "unary":
      return unary(b, expr, resultType, commaOk);
    case "binary":
      return isLogical(expr)
        ? logical(b, expr)
        : binary(b, expr.op, lowerExpr(b, expr.left), lowerExpr(b, expr.right), expr, type);
    case "composite":
      return composite(b, expr, type);
    case "index": {
      const operand = lowerExpr(b, expr.operand);
      const keys = expr.indices.map((index) => lowerExpr(b, index));
      const map = coreType(operand.type);
      if (map.kind !== "map" || !keys[0])
        return b.emit({ op: "unknown", operands: [operand, ...keys] }, expr, resultType);
      return b.emit({ op: "lookup", map: operand, key: coerce(b, keys[0], map.key), commaOk }, expr, resultType);
    }
    case "slice":
      return slice(b, expr, type);
    case "assertion":
      return b.emit({ op: "assert", value: lowerExpr(b, expr.operand), asked: type, commaOk }, expr, resultType);
    case "funcLit": {
      const info = b.program.funcs.get(expr);
      if (!info) break;
      const func = lowerFunc(b.program, info, b.func);
      b.func.closures.push(func);
      return b.emit({ op: "closure", func }, expr, type);
    }
    case "gap":
      return b.emit({ op: "gap" }, expr);
    default:
  }
  return b.emit({ op: "unknown", operands: [] }, expr, type);
}

/** Makes the conversion that assigning `value` to a `target` implies. */
export function coerce(b: Builder, value: Instr, target: Type | undefined): Instr {
  if (!target) return value;
  if (value.type === UNTYPED_NIL) value.type = target;
  const isConcrete = !isInterface(value.type) && !isUnknown(value.type);
  return isConcrete && isInterface(target) ? b.emit({ op: "box", value }, value.node, target) : value;
}

export function binary(b: Builder, operator: string, left: Instr, right: Instr, node: Node, type: Type): Instr {
  const leftType = left.type;
  return b.emit(
    {
      op: "binary",
      operator,
      left: right.type === UNTYPED_NIL ? left : coerce(b, left, right.type),
      right: coerce(b, right, leftType === UNTYPED_NIL ? undefined : leftType),
    },
    node,
    type,
  );
}

function unary(b: Builder, expr: Unary, type: Type, commaOk: boolean): Instr {
  if (expr.op === "&") {
    const isLiteral = unparen(expr.operand).kind === "composite";
    return isLiteral
      ? b.emit({ op: "allocate", value: lowerExpr(b, expr.operand) }, expr, type)
      : addressOf(b, lowerPlace(b, expr.operand), expr);
  }
  const operand = lowerExpr(b, expr.operand);
  return b.emit(
    expr.op === "<-" ? { op: "receive", channel: operand, commaOk } : { op: "unary", operator: expr.op, operand },
    expr,
    type,
  );
}

/** Branches on a condition, with `&&`, `||` and `!` as control flow. Lowering goes on in `then`. */
export function lowerCondition(b: Builder, condition: Expr, then: Block, otherwise: Block): void {
  const expr = unparen(condition);
  if (expr.kind === "unary" && expr.op === "!") {
    lowerCondition(b, expr.operand, otherwise, then);
  } else if (expr.kind === "binary" && isLogical(expr)) {
    const rest = b.newBlock();
    lowerCondition(b, expr.left, expr.op === "&&" ? rest : then, expr.op === "&&" ? otherwise : rest);
    b.block = rest;
    lowerCondition(b, expr.right, then, otherwise);
  } else {
    hoist(b, [expr]);
    b.branch(lowerExpr(b, expr), then, otherwise, then);
  }
  b.block = then;
}

function logical(b: Builder, expr: Binary): Instr {
  const variable: Variable = {
    kind: "variable",
    name: "_",
    type: BOOL,
    role: "hidden",
    owner: undefined,
    decl: undefined,
  };
  const constant = (value: boolean): Instr => b.emit({ op: "constant", value }, expr, BOOL);
  const [then, done] = [b.newBlock(), b.newBlock()];
  b.emit({ op: "declare", variable, value: constant(false) }, expr);
  lowerCondition(b, expr, then, done);
  b.emit({ op: "store", place: b.variable(variable, expr), value: constant(true) }, expr);
  b.jump(done, expr, done);
  return b.load(b.variable(variable, expr));
}

function slice(b: Builder, expr: SliceExpr, type: Type): Instr {
  // An operand of unknown type may be an array, too.
  const { kind } = coreType(b.program.typeOf(expr.operand));
  const operand =
    kind === "array" || kind === "unknown"
      ? addressOf(b, lowerPlace(b, expr.operand), expr.operand)
      : lowerExpr(b, expr.operand);
  const [low, high, max] = [expr.low, expr.high, expr.max].map((bound) => bound && lowerExpr(b, bound));
  return b.emit({ op: "slice", operand, low, high, max }, expr, type);
}

function composite(b: Builder, expr: Composite, type: Type): Instr {
  const outer = coreType(type);
  const built = outer.kind === "pointer" ? outer.element : type;
  const core = coreType(built);
  const entries: Entry[] = [];
  const strays: Instr[] = [];
  let partial = core.kind === "struct" && core.partial;
  let next = 0;
  for (const { key, value } of expr.elements) {
    if (value.kind === "gap" && !key) {
      partial = true;
      continue;
    }
    const field =
      core.kind !== "struct"
        ? undefined
        : key
          ? core.fields.find(({ name }) => key.kind === "ident" && name === key.name)
          : partial
            ? undefined
            : core.fields[next];
    if (field) entries.push({ key: field.name, value: coerce(b, lowerExpr(b, value), field.type) });
    else if (core.kind === "map" && key)
      entries.push({
        key: coerce(b, lowerExpr(b, key), core.key),
        value: coerce(b, lowerExpr(b, value), core.element),
      });
    else if (core.kind === "slice" || core.kind === "array") {
      if (key) next = Number(toInteger(b.program.operandOf(key).value) ?? next);
      entries.push({ key: next, value: coerce(b, lowerExpr(b, value), core.element) });
    } else strays.push(lowerExpr(b, value));
    next++;
  }
  if (strays.length > 0 || core.kind === "unknown") {
    const unknown = b.emit({ op: "unknown", operands: strays }, expr, core.kind === "unknown" ? built : UNKNOWN);
    if (core.kind === "unknown") return unknown;
  }
  const value = b.emit({ op: "composite", entries, partial: partial || strays.length > 0 }, expr, built);
  return outer.kind === "pointer" ? b.emit({ op: "allocate", value }, expr, type) : value;
}
