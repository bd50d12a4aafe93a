import type { Expr } from "../syntax/ast.js";
import { unparen } from "../syntax/walk.js";
import { BOOL, UNTYPED_NIL } from "../types/basic.js";
import { UNKNOWN, underlying, type Type } from "../types/types.js";
import { instantiateFor } from "./calls.js";
import { checkExpr } from "./expressions.js";
import type { Transfer } from "./program.js";
import type { Env } from "./scope.js";
import { settle } from "./untyped.js";

/** Records that a checked expression goes to a `target`, and returns the target's type, inferred if none is given. */
export function transfer(env: Env, expr: Expr, target: Type | undefined, how: Transfer["how"]): Type {
  let from = settle(env, expr, target).type;
  const wanted = from.kind === "func" && from.typeParams.length > 0 && target ? underlying(target) : undefined;
  if (from.kind === "func" && wanted?.kind === "func") from = instantiateFor(env, expr, from, wanted);
  const to = target ?? (from === UNTYPED_NIL || from.kind === "tuple" ? UNKNOWN : from);
  env.program.transfers.push({ expr, from, to, how });
  return to;
}

export function checkAndTransfer(env: Env, expr: Expr, target: Type | undefined, how: Transfer["how"]): Type {
  checkExpr(env, expr, target);
  return transfer(env, expr, target, how);
}

/** Checks the right-hand side of an assignment, declaration or return. An undefined target takes its value's type. */
export function assignValues(
  env: Env,
  targets: readonly (Type | undefined)[],
  values: readonly Expr[],
  how: Transfer["how"],
): Type[] {
  const [only] = values;
  if (values.length === targets.length)
    return values.map((value, at) => checkAndTransfer(env, value, targets[at], how));
  for (const value of values) checkExpr(env, value);
  const types = only && values.length === 1 ? resultsOf(env, only) : [];
  return targets.map((target, at) => {
    const from = types.length === targets.length ? types[at] : undefined;
    if (only && from) env.program.transfers.push({ expr: only, from, to: target ?? from, how });
    return target ?? from ?? UNKNOWN;
  });
}

/** The types that one expression gives when several are asked of it. */
function resultsOf(env: Env, expr: Expr): readonly Type[] {
  const { mode, type } = env.program.operandOf(expr);
  if (type.kind === "tuple") return type.types;
  const inner = unparen(expr);
  const hasOk =
    mode === "mapElement" ||
    inner.kind === "index" ||
    inner.kind === "assertion" ||
    (inner.kind === "unary" && inner.op === "<-");
  return hasOk ? [type, BOOL] : [];
}
