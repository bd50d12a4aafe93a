import { coreType, UNKNOWN, type Expr, type Field, type Index, type Node, type Selector } from "../../go/index.js";
import type { Builder } from "./builder.js";
import type { Instr, Place } from "./ir.js";
import { lowerExpr } from "./lower-expressions.js";

const temporary = (value: Instr, node: Node): Place => ({ kind: "temporary", value, type: value.type, node });

export const lowerPlace = (b: Builder, expr: Expr): Place =>
  storedPlace(b, expr) ?? temporary(lowerExpr(b, expr), expr);

/** The place that an expression names, if it is a variable, a field, an element or a dereference. */
export function storedPlace(b: Builder, expr: Expr): Place | undefined {
  switch (expr.kind) {
    case "paren":
      return storedPlace(b, expr.operand);
    case "ident": {
      const variable = b.program.variableOf(expr);
      return variable && b.variable(variable, expr);
    }
    case "star":
      return { kind: "deref", pointer: lowerExpr(b, expr.operand), type: b.program.typeOf(expr), node: expr };
    case "selector":
      return selectedPlace(b, expr);
    case "index":
      return elementPlace(b, expr);
    default:
      return undefined;
  }
}

function selectedPlace(b: Builder, expr: Selector): Place | undefined {
  const { mode } = b.program.operandOf(expr.operand);
  if (mode === "package") {
    const variable = b.program.variableOf(expr);
    return variable && b.variable(variable, expr);
  }
  const selection = b.program.selections.get(expr);
  if (selection?.member.kind === "field")
    return followFields(b, lowerPlace(b, expr.operand), [...selection.path, selection.member], expr);
  if (selection || mode === "type") return undefined;
  const base = throughPointer(b, lowerPlace(b, expr.operand));
  return { kind: "field", base, name: expr.name.name, field: undefined, type: UNKNOWN, node: expr };
}

export function followFields(b: Builder, start: Place, fields: readonly Field[], node: Node): Place {
  let place = start;
  for (const field of fields)
    place = { kind: "field", base: throughPointer(b, place), name: field.name, field, type: field.type, node };
  return place;
}

/** What a place points to, if it holds a pointer; else the place itself. */
export function throughPointer(b: Builder, place: Place): Place {
  const core = coreType(place.type);
  return core.kind === "pointer"
    ? { kind: "deref", pointer: b.load(place), type: core.element, node: place.node }
    : place;
}

function elementPlace(b: Builder, expr: Index): Place | undefined {
  const [index] = expr.indices;
  const core = coreType(b.program.typeOf(expr.operand));
  const type = b.program.typeOf(expr);
  if (!index) return undefined;
  if (core.kind === "slice")
    return { kind: "sliceElement", slice: lowerExpr(b, expr.operand), index: lowerExpr(b, index), type, node: expr };
  if (core.kind !== "array" && core.kind !== "pointer") return undefined;
  return {
    kind: "arrayElement",
    base: throughPointer(b, lowerPlace(b, expr.operand)),
    index: lowerExpr(b, index),
    type,
    node: expr,
  };
}

export function addressOf(b: Builder, place: Place, node: Node): Instr {
  return b.emit({ op: "address", place }, node, { kind: "pointer", element: place.type });
}
