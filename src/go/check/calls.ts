import type { Call, Expr, Index } from "../syntax/ast.js";
import { unparen } from "../syntax/walk.js";
import { familyOf, isUntyped } from "../types/basic.js";
import { inferTypeArgs } from "../types/infer.js";
import { substituteSignature, substitutionOf } from "../types/instantiate.js";
import { coreType } from "../types/type-set.js";
import { signatureOf, UNKNOWN, type Signature, type Type } from "../types/types.js";
import { checkAndTransfer, transfer } from "./assignment.js";
import { checkBuiltin } from "./builtins.js";
import { checkExpr, valueOf } from "./expressions.js";
import { UNKNOWN_OPERAND, type Operand } from "./program.js";
import type { Env } from "./scope.js";
import { checkType } from "./type-expressions.js";
import { represent, settle } from "./untyped.js";

export function checkCall(env: Env, call: Call): Operand {
  const callee = checkExpr(env, call.callee);
  const [first] = call.args;
  if (callee.mode === "type" && first && call.args.length === 1) return conversion(env, first, callee.type);
  const binding = env.program.bindingOf(call.callee);
  if (binding?.kind === "builtin") return checkBuiltin(env, call, binding.name);

  const core = callee.mode === "type" ? UNKNOWN : coreType(callee.type);
  if (core.kind !== "func") {
    for (const arg of call.args) checkAndTransfer(env, arg, UNKNOWN, "argument");
    return UNKNOWN_OPERAND;
  }
  const argTypes = call.args.flatMap((arg) => {
    const { type } = checkExpr(env, arg);
    return type.kind === "tuple" && call.args.length === 1 ? type.types : [type];
  });
  const signature = core.typeParams.length > 0 ? inferCall(env, call, core, argTypes) : core;
  passArguments(env, call, signature, argTypes);
  const [result] = signature.results;
  return valueOf(result && signature.results.length === 1 ? result : { kind: "tuple", types: signature.results });
}

/** The type of the parameter that takes argument number `at`. */
export function paramFor({ params, variadic }: Signature, at: number, spread: boolean): Type {
  const last = params.at(-1);
  const isCollected = variadic && !spread && at >= params.length - 1 && last?.kind === "slice";
  return isCollected ? last.element : (params[at] ?? UNKNOWN);
}

function passArguments(env: Env, call: Call, signature: Signature, argTypes: readonly Type[]): void {
  const count = signature.params.length;
  // With arguments missing or left out, we cannot tell which goes where.
  const fits =
    (signature.variadic ? argTypes.length >= count - 1 : argTypes.length === count) &&
    !call.args.some((arg) => arg.kind === "gap");
  const [only] = call.args;
  argTypes.forEach((from, at) => {
    const to = fits ? paramFor(signature, at, call.spread) : UNKNOWN;
    const arg = call.args[at];
    if (only && argTypes.length > call.args.length)
      env.program.transfers.push({ expr: only, from, to, how: "argument" });
    else if (arg) transfer(env, arg, to, "argument");
  });
}

function inferCall(env: Env, call: Call, generic: Signature, argTypes: readonly Type[]): Signature {
  const callee = unparen(call.callee);
  const written = callee.kind === "index" ? callee.indices.map((index) => env.program.typeOf(index)) : [];
  const args = argTypes.map((type, at) => ({ param: paramFor(generic, at, call.spread), type }));
  return record(env, call.callee, generic, inferTypeArgs(generic, written, args), call);
}

/** `f[int]`. With some type arguments left to infer, the function stays generic until it is called. */
export function instantiateExplicitly(env: Env, expr: Index, generic: Signature): Signature {
  const typeArgs = expr.indices.map((index) => checkType(env, index));
  return typeArgs.length >= generic.typeParams.length ? record(env, expr, generic, typeArgs, expr) : generic;
}

/** A generic function that is assigned or passed takes its type arguments from where it goes. */
export function instantiateFor(env: Env, expr: Expr, generic: Signature, target: Signature): Signature {
  const param = signatureOf(generic.params, generic.results, generic.variadic);
  const written = expr.kind === "index" ? expr.indices.map((index) => env.program.typeOf(index)) : [];
  return record(env, expr, generic, inferTypeArgs(generic, written, [{ param, type: target }]), expr);
}

function record(env: Env, name: Expr, generic: Signature, typeArgs: readonly Type[], use: Expr): Signature {
  const signature = substituteSignature(generic, substitutionOf(generic.typeParams, typeArgs));
  env.program.instantiations.push({ expr: use, typeParams: generic.typeParams, typeArgs });
  for (let part: Expr | undefined = name; part; part = part.kind === "paren" ? part.operand : undefined) {
    env.program.operands.set(part, valueOf(signature));
  }
  return signature;
}

function conversion(env: Env, arg: Expr, target: Type): Operand {
  const operand = checkExpr(env, arg);
  const family = familyOf(target);
  const isConstant = operand.mode === "constant" && family !== undefined;
  if (isUntyped(operand.type)) {
    const isRuneToString = family === "string" && operand.type.family === "int";
    const keepsDefault = (operand.mode === "constant" && !isConstant) || target.kind === "typeParam";
    if (isRuneToString) return { mode: "constant", type: target };
    settle(env, arg, keepsDefault && coreType(target).kind !== "unknown" ? undefined : keepsDefault ? UNKNOWN : target);
  }
  env.program.transfers.push({ expr: arg, from: env.program.typeOf(arg), to: target, how: "convert" });
  return isConstant ? { mode: "constant", type: target, value: represent(operand.value, target) } : valueOf(target);
}
