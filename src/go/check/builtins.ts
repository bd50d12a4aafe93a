import type { Call, Expr } from "../syntax/ast.js";
import {
  BYTE,
  COMPLEX128,
  COMPLEX64,
  familyOf,
  FLOAT32,
  FLOAT64,
  INT,
  isUntyped,
  STRING,
  UINTPTR,
  UNSAFE_POINTER,
  UNTYPED_COMPLEX,
  UNTYPED_FLOAT,
} from "../types/basic.js";
import { byteLength, compare } from "../types/constant.js";
import { sizeOf } from "../types/size.js";
import { coreType } from "../types/type-set.js";
import { EMPTY_INTERFACE, pointee, pointerTo, sliceOf, underlying, UNKNOWN, type Type } from "../types/types.js";
import { transfer } from "./assignment.js";
import { checkExpr, valueOf } from "./expressions.js";
import { match } from "./operators.js";
import { UNKNOWN_OPERAND, type Operand } from "./program.js";
import type { Env } from "./scope.js";
import { settle } from "./untyped.js";

const NO_VALUE = valueOf({ kind: "tuple", types: [] });

export function checkBuiltin(env: Env, call: Call, name: string): Operand {
  const [first = UNKNOWN_OPERAND] = call.args.map((arg) => checkExpr(env, arg));
  const core = coreType(first.type);
  const rest = call.args.slice(1);
  const settleAll = (args: readonly Expr[], type: Type | undefined): void => {
    for (const arg of args) settle(env, arg, type);
  };
  switch (name) {
    case "len":
    case "cap":
      return length(call, first);
    case "append": {
      const element = core.kind === "slice" ? core.element : UNKNOWN;
      for (const arg of rest) {
        if (!call.spread) transfer(env, arg, element, "element");
        else if (familyOf(env.program.typeOf(arg)) !== "string") transfer(env, arg, sliceOf(element), "argument");
      }
      return valueOf(first.type);
    }
    case "make":
      settleAll(rest, INT);
      return valueOf(first.mode === "type" ? first.type : UNKNOWN);
    case "new":
      return valueOf(pointerTo(call.args[0] ? settle(env, call.args[0], undefined).type : UNKNOWN));
    case "delete":
      for (const key of rest) transfer(env, key, core.kind === "map" ? core.key : UNKNOWN, "element");
      return NO_VALUE;
    case "panic":
      for (const arg of call.args) transfer(env, arg, EMPTY_INTERFACE, "argument");
      return NO_VALUE;
    case "copy":
      return valueOf(INT);
    case "recover":
      return valueOf(EMPTY_INTERFACE);
    case "min":
    case "max":
      return extreme(env, call, name === "min" ? "<" : ">");
    case "real":
    case "imag":
      return isUntyped(first.type) ? { mode: "constant", type: UNTYPED_FLOAT } : valueOf(counterpart(core));
    case "complex": {
      const [re, im] = call.args;
      const part = re && im ? match(env, re, im)[0] : UNKNOWN_OPERAND;
      if (!isUntyped(part.type)) return valueOf(counterpart(coreType(part.type)));
      return { mode: "constant", type: UNTYPED_COMPLEX };
    }
    case "print":
    case "println":
    case "clear":
    case "close":
      settleAll(call.args, undefined);
      return NO_VALUE;
    default:
      settleAll(rest, INT);
      return unsafeResult(name, call.args[0] ? settle(env, call.args[0], undefined).type : UNKNOWN);
  }
}

const COUNTERPARTS = new Map<Type, Type>([
  [FLOAT32, COMPLEX64],
  [FLOAT64, COMPLEX128],
  [COMPLEX64, FLOAT32],
  [COMPLEX128, FLOAT64],
]);
const counterpart = (type: Type): Type => COUNTERPARTS.get(type) ?? UNKNOWN;

function length(call: Call, operand: Operand): Operand {
  const array = underlying(pointee(operand.type));
  if (array.kind === "array" && call.args[0]?.kind !== "call") {
    return { mode: "constant", type: INT, value: array.length === undefined ? undefined : BigInt(array.length) };
  }
  if (operand.mode !== "constant") return valueOf(INT);
  const bytes = typeof operand.value === "string" ? byteLength(operand.value) : undefined;
  return { mode: "constant", type: INT, value: bytes === undefined ? undefined : BigInt(bytes) };
}

function extreme(env: Env, call: Call, op: string): Operand {
  const [first, ...rest] = call.args;
  if (!first) return UNKNOWN_OPERAND;
  for (const arg of rest) match(env, first, arg);
  const isConstant = call.args.every((arg) => env.program.operandOf(arg).mode === "constant");
  const type = isConstant ? env.program.typeOf(first) : settle(env, first, undefined).type;
  const values = call.args.map((arg) => settle(env, arg, type).value);
  if (!isConstant) return valueOf(type);
  const value = values.reduce((best, next) =>
    best === undefined || next === undefined ? undefined : compare(op, next, best) ? next : best,
  );
  return { mode: "constant", type, value };
}

function unsafeResult(name: string, argument: Type): Operand {
  const core = coreType(argument);
  switch (name) {
    case "unsafe.Add":
      return valueOf(UNSAFE_POINTER);
    case "unsafe.Slice":
      return valueOf(sliceOf(core.kind === "pointer" ? core.element : UNKNOWN));
    case "unsafe.SliceData":
      return valueOf(pointerTo(core.kind === "slice" ? core.element : UNKNOWN));
    case "unsafe.String":
      return valueOf(STRING);
    case "unsafe.StringData":
      return valueOf(pointerTo(BYTE));
    default: {
      const size = name === "unsafe.Sizeof" ? sizeOf(argument) : undefined;
      return {
        mode: "constant",
        type: UINTPTR,
        value: size === undefined || !Number.isSafeInteger(size) ? undefined : BigInt(size),
      };
    }
  }
}
