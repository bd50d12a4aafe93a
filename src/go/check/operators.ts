import type { Binary, Expr, Unary } from "../syntax/ast.js";
import { familyOf, isUntyped, UINT, UNTYPED_BOOL, UNTYPED_INT, UNTYPED_NIL, UNTYPED_NUMBERS } from "../types/basic.js";
import { foldBinary, isComparison, toInteger, type Constant } from "../types/constant.js";
import { coreType } from "../types/type-set.js";
import { isInterface, pointerTo, underlying, UNKNOWN, type Type } from "../types/types.js";
import { checkExpr, valueOf } from "./expressions.js";
import type { Operand } from "./program.js";
import type { Env } from "./scope.js";
import { isShift, represent, settle } from "./untyped.js";

export function checkUnary(env: Env, expr: Unary): Operand {
  const operand = checkExpr(env, expr.operand);
  if (expr.op === "&") return valueOf(pointerTo(operand.type));
  if (expr.op === "<-") {
    const channel = coreType(operand.type);
    return valueOf(channel.kind === "chan" ? channel.element : UNKNOWN);
  }
  return operand.mode === "constant" ? { ...operand, value: foldUnary(expr.op, operand) } : valueOf(operand.type);
}

function foldUnary(op: string, { type, value }: Operand): Constant | undefined {
  if (op === "!") return typeof value === "boolean" ? !value : undefined;
  if (op === "+") return value;
  if (op === "-") return typeof value === "bigint" || typeof value === "number" ? -value : undefined;
  const basic = underlying(type);
  if (typeof value !== "bigint" || basic.kind !== "basic") return undefined;
  return basic.name.startsWith("uint") ? BigInt.asUintN(basic.size * 8, ~value) : ~value;
}

export function checkBinary(env: Env, expr: Binary): Operand {
  checkExpr(env, expr.left);
  checkExpr(env, expr.right);
  return combine(env, expr.op, expr.left, expr.right);
}

/** The result of `left op right`, for two expressions that are already checked. */
export function combine(env: Env, op: string, leftExpr: Expr, rightExpr: Expr): Operand {
  if (isShift(op)) return shift(env, op, leftExpr, rightExpr);
  const [left, right] = match(env, leftExpr, rightExpr);
  const isConstant = left.mode === "constant" && right.mode === "constant";
  const value = isConstant ? foldBinary(op, left.value, right.value) : undefined;
  if (!isComparison(op)) {
    return {
      mode: isConstant ? "constant" : "value",
      type: left.type.kind === "unknown" ? right.type : left.type,
      value,
    };
  }
  if (!isConstant) recordComparison(env, leftExpr, rightExpr);
  return { mode: isConstant ? "constant" : "value", type: UNTYPED_BOOL, value };
}

/** Gives an untyped side the type of the other. */
export function match(env: Env, leftExpr: Expr, rightExpr: Expr): [Operand, Operand] {
  const left = env.program.operandOf(leftExpr);
  const right = env.program.operandOf(rightExpr);
  const rank = (type: Type): number => (isUntyped(type) ? UNTYPED_NUMBERS.indexOf(type) : Infinity);
  if (left.type === UNTYPED_NIL || right.type === UNTYPED_NIL || rank(left.type) === rank(right.type))
    return [left, right];
  return rank(left.type) < rank(right.type)
    ? [settle(env, leftExpr, right.type), right]
    : [left, settle(env, rightExpr, left.type)];
}

/** Comparing a value with an interface converts the value to that interface. */
function recordComparison(env: Env, leftExpr: Expr, rightExpr: Expr): void {
  const left = settle(env, leftExpr, undefined).type;
  const right = settle(env, rightExpr, undefined).type;
  if (isInterface(left) === isInterface(right)) return;
  const [expr, from, to] = isInterface(left) ? [rightExpr, right, left] : [leftExpr, left, right];
  env.program.transfers.push({ expr, from, to, how: "compare" });
}

function shift(env: Env, op: string, leftExpr: Expr, rightExpr: Expr): Operand {
  const left = env.program.operandOf(leftExpr);
  const right = env.program.operandOf(rightExpr);
  if (left.mode === "constant" && right.mode === "constant") {
    const type = isUntyped(left.type) && familyOf(left.type) !== "int" ? UNTYPED_INT : left.type;
    return {
      mode: "constant",
      type,
      value: represent(foldBinary(op, toInteger(left.value), toInteger(right.value)), type),
    };
  }
  if (right.mode !== "constant") settle(env, rightExpr, UINT);
  // `1 << pkg.N` is a constant or not, and that decides how it is typed.
  if (isUntyped(left.type) && right.type.kind === "unknown") return valueOf(settle(env, leftExpr, UNKNOWN).type);
  return valueOf(left.type);
}
