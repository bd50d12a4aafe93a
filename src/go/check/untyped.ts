import type { Expr } from "../syntax/ast.js";
import { defaultType, familyOf, isUntyped, UNTYPED_NIL } from "../types/basic.js";
import { isComparison, toInteger, type Constant } from "../types/constant.js";
import { isInterface, type Type } from "../types/types.js";
import type { Operand } from "./program.js";
import type { Env } from "./scope.js";

/** Gives a checked, untyped expression the type that its context asks for, or its default type if there is none. */
export function settle(env: Env, expr: Expr, target: Type | undefined): Operand {
  const operand = env.program.operandOf(expr);
  if (!isUntyped(operand.type) || operand.type === UNTYPED_NIL) return operand;
  const type = !target || isInterface(target) ? defaultType(operand.type) : target;
  const settled = { mode: operand.mode, type, value: represent(operand.value, type) };
  env.program.operands.set(expr, settled);

  // The parts of a constant stay untyped. Those of `1 << n` and the like get their type from the whole.
  if (expr.kind === "paren" || (expr.kind === "unary" && operand.mode !== "constant")) settle(env, expr.operand, type);
  else if (expr.kind === "binary" && operand.mode !== "constant" && !isComparison(expr.op)) {
    settle(env, expr.left, type);
    if (!isShift(expr.op)) settle(env, expr.right, type);
  }
  return settled;
}

export const isShift = (op: string): boolean => op === "<<" || op === ">>";

/** A constant's value as one of `type`. */
export function represent(value: Constant | undefined, type: Type): Constant | undefined {
  switch (familyOf(type)) {
    case "int":
      return toInteger(value);
    case "float":
      return typeof value === "bigint" ? Number(value) : value;
    case "string":
      return typeof value === "string" ? value : undefined;
    case "complex":
      return undefined;
    default:
      return value;
  }
}
