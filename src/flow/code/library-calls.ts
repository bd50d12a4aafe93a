// The questions that the analyses ask about library calls and types.
import { coreType, familyOf, libraryName, pointee, type Type } from "../../go/index.js";
import type { Effect, Library, TypeEffect } from "../effects/libraries/library.js";
import { effectNamed, LIBRARIES, libraryAt, matches, NO_EFFECT, typeEffectNamed } from "../effects/table.js";
import type { Func, Instr } from "../ir/ir.js";
import { isServiceMethod, streamBehind } from "./services.js";

/** `fmt.Println`, `sync.Mutex.Lock` or `io.Writer.Write` for a call into a library, and `len` for a built-in. */
export const calleeName = (instr: Instr): string => (instr.op === "call" ? instr.name : "");

/** Nothing for the code's own functions, and for an instruction that is no call. */
export function effectOf(instr: Instr): Effect {
  if (instr.op !== "call") return NO_EFFECT;
  if (instr.effect) return instr.effect;
  const name = instr.callee.kind === "unknown" ? instr.callee.qualifiedName : instr.name;
  return name ? effectNamed(name) : NO_EFFECT;
}

export const typeEffectOf = (type: Type): TypeEffect => typeEffectNamed(libraryName(streamBehind(type)));

export const isMutex = (type: Type): boolean => typeEffectOf(pointee(type)).isMutex === true;

/** Sent on a channel, a value of this type says only that something has happened. */
export function isSignal(type: Type): boolean {
  const core = coreType(type);
  return familyOf(core) === "bool" || (core.kind === "struct" && core.fields.length === 0);
}

export const isPooled = (type: Type): boolean => typeEffectOf(pointee(type)).pooled !== undefined;

export const isUnsafeToShare = (type: Type): boolean => typeEffectOf(pointee(type)).readers !== undefined;

/** Which direction of a connection or stream `method` uses. Two uses conflict only if they are of the same one. */
export function directionOf(type: Type, method: string): "send" | "receive" | undefined {
  const { duplex } = typeEffectOf(pointee(type));
  return matches(duplex?.send, method) ? "send" : matches(duplex?.receive, method) ? "receive" : undefined;
}

/**
 * What calling `method` does to a value of a type that is not safe to share. Of a connection it tells only the sending
 * side, since receiving beside that is allowed.
 */
export function effectOnReceiver(type: Type, method: string): "read" | "write" | undefined {
  const { readers } = typeEffectOf(pointee(type));
  if (readers === undefined) return directionOf(type, method) === "send" ? "write" : undefined;
  return readers.split(/\s+/).includes(method) ? "read" : "write";
}

export const cancelsContext = (instr: Instr): boolean =>
  instr.op === "call" && instr.callee.kind === "value" && libraryName(instr.callee.value.type).startsWith("context.");

/** Whether a call runs a function in a new goroutine. */
export const startsGoroutine = (instr: Instr): boolean =>
  instr.op === "call" && (instr.mode === "go" || effectOf(instr).runs === "goroutine");

const SHAPES = LIBRARIES.flatMap((library) => (library.handlers ?? []).map((shape) => ({ ...shape, library })));

function fits(type: Type | undefined, written: string, library: Library): boolean {
  if (written === "_" || !type) return type !== undefined;
  if (written.startsWith("*")) return type.kind === "pointer" && fits(type.element, written.slice(1), library);
  return type.kind === "named" && type.name === written && type.pkg.library && libraryAt(type.pkg.path) === library;
}

/** The library whose handlers have this function's signature. */
export function handlerLibraryOf({ info, node }: Func): Library | undefined {
  const given = info?.signature.params ?? [];
  return SHAPES.find(
    ({ params, method, library }) =>
      params.length === given.length &&
      (method === undefined || (node.kind === "func" && node.name.name === method)) &&
      params.every((param, at) => fits(given[at], param, library)),
  )?.library;
}

/** Whether a library runs the function concurrently with itself, as a server does a handler or a service's method. */
export const isHandler = (func: Func): boolean =>
  func.isRegistered === true ||
  (handlerLibraryOf(func) !== undefined && !isMadePerRequest(func) && !servesTest(func)) ||
  isServiceMethod(func);

/** A fake server gets only the requests that its test makes, and the machine follows those. */
const servesTest = ({ parent }: Func): boolean =>
  parent?.instrs.some((instr) => /^net\/http\/httptest\.New\w*Server$/.test(calleeName(instr))) ?? false;

/** A literal inside a handler, or inside a function that serves it there and then, has that request's variables. */
const isMadePerRequest = ({ parent }: Func): boolean =>
  parent !== undefined &&
  (handlerLibraryOf(parent) !== undefined ||
    parent.instrs.some((instr) => calleeName(instr) === "net/http.Handler.ServeHTTP") ||
    isMadePerRequest(parent));
