import type { Expr, Index, Literal, Selector, SliceExpr } from "../syntax/ast.js";
import { textOf } from "../syntax/source.js";
import {
  BYTE,
  familyOf,
  INT,
  isUntyped,
  STRING,
  UNTYPED_COMPLEX,
  UNTYPED_FLOAT,
  UNTYPED_INT,
  UNTYPED_NIL,
  UNTYPED_RUNE,
  UNTYPED_STRING,
} from "../types/basic.js";
import type { Binding } from "../types/bindings.js";
import { parseFloating, parseInteger, unquote } from "../types/constant.js";
import { lookup } from "../types/lookup.js";
import { coreType } from "../types/type-set.js";
import { pointerTo, sliceOf, UNKNOWN, type Type } from "../types/types.js";
import { checkAndTransfer } from "./assignment.js";
import { checkCall, instantiateExplicitly } from "./calls.js";
import { checkComposite } from "./composites.js";
import { checkBody } from "./functions.js";
import { checkBinary, checkUnary } from "./operators.js";
import { UNKNOWN_OPERAND, type Operand } from "./program.js";
import { resolve, type Env } from "./scope.js";
import { checkInstance, checkSignature, checkType } from "./type-expressions.js";
import { settle } from "./untyped.js";

/** `implied` is the type that a literal such as `{1, 2}` takes from the one around it. */
export function checkExpr(env: Env, expr: Expr, implied?: Type): Operand {
  const operand = operandOf(env, expr, implied);
  env.program.operands.set(expr, operand);
  return operand;
}

export const valueOf = (type: Type): Operand => ({ mode: "value", type });

function operandOf(env: Env, expr: Expr, implied: Type | undefined): Operand {
  switch (expr.kind) {
    case "ident":
      return expr.name === "_" ? UNKNOWN_OPERAND : named(resolve(env, expr));
    case "selector":
      return selector(env, expr);
    case "call":
      return checkCall(env, expr);
    case "literal":
      return literal(expr);
    case "binary":
      return checkBinary(env, expr);
    case "unary":
      return checkUnary(env, expr);
    case "paren":
      return checkExpr(env, expr.operand);
    case "composite":
      return valueOf(checkComposite(env, expr, implied));
    case "index":
      return index(env, expr);
    case "slice":
      return slice(env, expr);
    case "star": {
      const { mode, type } = checkExpr(env, expr.operand);
      if (mode === "type") return { mode, type: pointerTo(type) };
      const core = coreType(type);
      return core.kind === "pointer" ? { mode: "variable", type: core.element } : UNKNOWN_OPERAND;
    }
    case "assertion":
      checkExpr(env, expr.operand);
      return valueOf(checkType(env, expr.type));
    case "funcLit": {
      const signature = checkSignature(env, expr.type);
      checkBody(env, expr, signature, undefined);
      return valueOf(signature);
    }
    case "gap":
      return UNKNOWN_OPERAND;
    default:
      return { mode: "type", type: checkType(env, expr) };
  }
}

function named(binding: Binding | undefined): Operand {
  switch (binding?.kind) {
    case "variable":
      return binding.role === "undeclared" ? UNKNOWN_OPERAND : { mode: "variable", type: binding.type };
    case "constant":
      return binding.type === UNTYPED_NIL
        ? valueOf(UNTYPED_NIL)
        : { mode: "constant", type: binding.type, value: binding.value };
    case "type":
      return { mode: "type", type: binding.type };
    case "func":
      return valueOf(binding.type);
    case "builtin":
    case "package":
      return { mode: binding.kind, type: UNKNOWN };
    default:
      return UNKNOWN_OPERAND;
  }
}

function literal(expr: Literal): Operand {
  const text = textOf(expr);
  switch (expr.of) {
    case "int":
      return { mode: "constant", type: UNTYPED_INT, value: parseInteger(text) };
    case "float":
      return { mode: "constant", type: UNTYPED_FLOAT, value: parseFloating(text) };
    case "imaginary":
      return { mode: "constant", type: UNTYPED_COMPLEX };
    case "rune":
      return { mode: "constant", type: UNTYPED_RUNE, value: BigInt(unquote(text).codePointAt(0) ?? 0) };
    case "string":
      return { mode: "constant", type: UNTYPED_STRING, value: unquote(text) };
  }
}

function selector(env: Env, expr: Selector): Operand {
  const { program } = env;
  const operand = checkExpr(env, expr.operand);
  if (operand.mode === "package") {
    const pkg = program.bindingOf(expr.operand);
    const member = pkg?.kind === "package" ? pkg.members?.get(expr.name.name) : undefined;
    if (member) program.bindings.set(expr.name, member);
    return named(member);
  }
  const found = lookup(operand.type, expr.name.name, env.pkg);
  if (found === "missing") program.failedSelectors.push(expr);
  if (typeof found === "string") return UNKNOWN_OPERAND;
  const { member, path, indirect } = found;
  const methodExpression = operand.mode === "type";
  program.selections.set(expr, { member, path, indirect, methodExpression });
  if (member.kind === "field")
    return { mode: indirect || operand.mode === "variable" ? "variable" : "value", type: member.type };
  const { signature } = member;
  return valueOf(methodExpression ? { ...signature, params: [operand.type, ...signature.params] } : signature);
}

function index(env: Env, expr: Index): Operand {
  const operand = checkExpr(env, expr.operand);
  if (operand.mode === "type") return { mode: "type", type: checkInstance(env, expr, operand.type) };
  if (operand.type.kind === "func" && operand.type.typeParams.length > 0)
    return valueOf(instantiateExplicitly(env, expr, operand.type));
  const core = coreType(operand.type);
  for (const key of expr.indices) {
    if (core.kind === "map") checkAndTransfer(env, key, core.key, "element");
    else checkIndex(env, key, core.kind === "unknown" ? UNKNOWN : INT);
  }
  if (core.kind === "map") return { mode: "mapElement", type: core.element };
  if (core.kind === "slice") return { mode: "variable", type: core.element };
  if (core.kind === "array") return { mode: operand.mode === "variable" ? "variable" : "value", type: core.element };
  if (familyOf(core) === "string") return valueOf(BYTE);
  const array = core.kind === "pointer" ? coreType(core.element) : UNKNOWN;
  return array.kind === "array" ? { mode: "variable", type: array.element } : UNKNOWN_OPERAND;
}

export function checkIndex(env: Env, expr: Expr, type: Type = INT): Operand {
  checkExpr(env, expr);
  return settle(env, expr, type);
}

function slice(env: Env, expr: SliceExpr): Operand {
  const { type } = checkExpr(env, expr.operand);
  for (const bound of [expr.low, expr.high, expr.max]) if (bound) checkIndex(env, bound);
  const core = coreType(type);
  if (core.kind === "slice" || familyOf(core) === "string") return valueOf(isUntyped(type) ? STRING : type);
  const array = core.kind === "pointer" ? coreType(core.element) : core;
  return valueOf(array.kind === "array" ? sliceOf(array.element) : UNKNOWN);
}
