import {
  coreType,
  isBlank,
  unparen,
  type Assign,
  type Expr,
  type IncDec,
  type Node,
  type Type,
  type VarSpec,
} from "../../go/index.js";
import type { Builder } from "./builder.js";
import type { Instr } from "./ir.js";
import { binary, coerce, hoist, lowerExpr } from "./lower-expressions.js";
import { storedPlace } from "./lower-places.js";

/** The left side of an assignment, with its own operands already evaluated. */
interface Destination {
  type: Type | undefined;
  read(): Instr;
  write(value: Instr): void;
}

export function lowerDestination(b: Builder, target: Expr, statement: Node): Destination {
  const expr = unparen(target);
  const type = b.program.typeOf(expr);
  const unknown = (operands: Instr[]): Instr => b.emit({ op: "unknown", operands }, expr, type);
  if (isBlank(expr)) return { type: undefined, read: () => unknown([]), write: () => undefined };
  const variable = b.program.variableOf(expr);
  if (variable?.decl === expr) {
    return {
      type: variable.type,
      read: () => unknown([]),
      write: (value) => b.emit({ op: "declare", variable, value }, statement),
    };
  }
  const place = storedPlace(b, expr);
  if (place)
    return { type, read: () => b.load(place), write: (value) => b.emit({ op: "store", place, value }, statement) };

  const [container, index] =
    expr.kind === "index" ? [expr.operand, ...expr.indices].map((part) => lowerExpr(b, part)) : [];
  const core = container && coreType(container.type);
  if (!container || !index || core?.kind !== "map") {
    const operands = container ? [container] : [];
    return { type, read: () => unknown(operands), write: (value) => unknown([...operands, value]) };
  }
  const key = coerce(b, index, core.key);
  return {
    type,
    read: () => b.emit({ op: "lookup", map: container, key, commaOk: false }, expr, type),
    write: (value) => b.emit({ op: "mapStore", map: container, key, value }, statement),
  };
}

/** One value for each target, converted to its type. With no expressions, the values are zero. */
export function lowerValues(b: Builder, exprs: readonly Expr[], targets: readonly (Type | undefined)[]): Instr[] {
  const [first] = exprs;
  if (!first) return [];
  if (exprs.length === targets.length) {
    hoist(b, exprs);
    return exprs.map((expr, at) => coerce(b, lowerExpr(b, expr), targets[at]));
  }
  const operands = exprs.map((expr) => lowerExpr(b, expr, exprs.length === 1 && unparen(expr).kind !== "call"));
  const tuple = operands[0] && operands.length === 1 ? operands[0] : b.emit({ op: "unknown", operands }, first);
  return targets.map((target, at) => coerce(b, b.extract(tuple, at), target));
}

export function lowerAssignment(b: Builder, stmt: Assign): void {
  const [target] = stmt.targets;
  const [operand] = stmt.values;
  hoist(b, stmt.values.length === stmt.targets.length ? [...stmt.targets, ...stmt.values] : stmt.targets);
  if (stmt.op !== "=" && stmt.op !== ":=" && target && operand) {
    update(b, stmt, target, stmt.op.slice(0, -1), () => lowerExpr(b, operand));
    return;
  }
  // `a.x, err = f()` calls `f` before it reads `a`.
  const tupleFirst =
    stmt.values.length !== stmt.targets.length
      ? lowerValues(
          b,
          stmt.values,
          stmt.targets.map(() => undefined),
        )
      : undefined;
  const destinations = stmt.targets.map((expr) => lowerDestination(b, expr, stmt));
  const values = tupleFirst ?? stmt.values.map((expr) => lowerExpr(b, expr));
  destinations.forEach((destination, at) => {
    if (values[at]) destination.write(coerce(b, values[at], destination.type));
  });
}

export function lowerIncDec(b: Builder, stmt: IncDec): void {
  hoist(b, [stmt.target]);
  update(b, stmt, stmt.target, stmt.op.slice(1), () =>
    b.emit({ op: "constant", value: 1n }, stmt, b.program.typeOf(stmt.target)),
  );
}

function update(b: Builder, stmt: Node, target: Expr, operator: string, operand: () => Instr): void {
  const destination = lowerDestination(b, target, stmt);
  destination.write(binary(b, operator, destination.read(), operand(), stmt, b.program.typeOf(target)));
}

export function lowerVar(b: Builder, spec: VarSpec): void {
  const variables = spec.names.map((name) => b.program.variableOf(name));
  const values = lowerValues(
    b,
    spec.values,
    variables.map((variable) => variable?.type),
  );
  variables.forEach((variable, at) => {
    if (variable)
      b.emit({ op: "declare", variable, value: values[at] ?? b.emit({ op: "zero" }, spec, variable.type) }, spec);
  });
}
