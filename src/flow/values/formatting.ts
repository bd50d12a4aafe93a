// Finds the values that are handed to `fmt`, `log` and the encoders, which call methods behind the reader's back.
import { coreType, isInterface } from "../../go/index.js";
import { argumentFor, type CallGraph } from "../code/calls.js";
import { append, type Code } from "../code/code.js";
import { guardsOf } from "../code/control.js";
import { calleeName, effectOf } from "../code/library-calls.js";
import { loadedVariable } from "../code/paths.js";
import type { Encoder, Encoding } from "../effects/libraries/library.js";
import type { CallInstr, Instr } from "../ir/ir.js";
import { usersOf } from "../ir/operands.js";

export type Format = { by: "fmt"; verb: string } | { by: Encoding | "json-decode"; encoder?: Encoder | undefined };

export interface Formatted {
  /** The concrete value, before it became an interface. */
  value: Instr;
  /** The call as the reader wrote it, which may be to their own wrapper. */
  call: CallInstr;
  format: Format;
}

/** The argument that a call hands to an encoder or a decoder. */
export function encodedBy(call: CallInstr): { value: Instr; format: Format } | undefined {
  const { codec } = effectOf(call);
  const value = codec && call.args[codec.at];
  return (
    codec && value && { value, format: { by: codec.decodes ? "json-decode" : codec.encoding, encoder: codec.encoder } }
  );
}

/** The arguments that a call to a print function formats, each with its verb. Undefined for any other call. */
function printedArguments(call: CallInstr): { value: Instr; verb: string }[] | undefined {
  const { prints, hasFormat } = effectOf(call);
  if (!prints || call.spread) return prints ? [] : undefined;
  const first = firstVariadic(call);
  return withVerbs(call.args.slice(first), hasFormat ? call.args[first - 1] : "plain");
}

/** The arguments that a call itself prints or encodes. */
export function formattedBy(call: CallInstr): { value: Instr; format: Format }[] {
  const encoded = encodedBy(call);
  return encoded
    ? [encoded]
    : (printedArguments(call) ?? []).map(({ value, verb }) => ({ value, format: { by: "fmt", verb } }));
}

function firstVariadic({ callee }: CallInstr): number {
  const signature =
    callee.kind === "function" ? callee.func.type : "method" in callee ? callee.method.signature : undefined;
  return (signature?.params.length ?? 1) - 1;
}

function withVerbs(args: readonly Instr[], format: Instr | "plain" | undefined): { value: Instr; verb: string }[] {
  if (format === "plain") return args.map((value) => ({ value, verb: "v" }));
  const text = format?.op === "binary" ? leadingText(format) : format?.op === "constant" ? format.value : undefined;
  if (typeof text !== "string") return [];
  return matchVerbs(args, text);
}

/** Pairs each argument that a format string uses with its verb. */
export function matchVerbs<T>(args: readonly T[], format: string): { value: T; verb: string }[] {
  const printed: { value: T; verb: string }[] = [];
  let next = 0;
  for (const [, flags = "", middle = "", verb = ""] of format.matchAll(/%([-+# 0]*)((?:\[\d+\]|[\d.*])*)(.)/gu)) {
    if (verb === "%") continue;
    for (const part of middle.match(/\[\d+\]|\*/g) ?? [])
      next = part === "*" ? next + 1 : Number(part.slice(1, -1)) - 1;
    const value = args[next++];
    if (value !== undefined) printed.push({ value, verb: verb === "v" && flags.includes("#") ? "#v" : verb });
  }
  return printed;
}

const leadingText = (sum: Instr): unknown =>
  sum.op === "binary" ? leadingText(sum.left) : sum.op === "constant" ? sum.value : undefined;

export function formattedValues(code: Code, calls: CallGraph): Formatted[] {
  const found: Formatted[] = [];
  /** The wrappers' parameters whose arguments have been added, for each format. */
  const followed = new Map<unknown, string[]>();
  const isFirstVisit = (param: unknown, way: string): boolean => {
    if (followed.get(param)?.includes(way)) return false;
    append(followed, param, way);
    return true;
  };

  function add(written: Instr, call: CallInstr, format: Format): void {
    const value = code.resolve(written);
    const param = loadedVariable(value);
    if (value.op === "box") {
      found.push({ value: value.value, call, format });
      // `map[string]any{"total": cents}` hides concrete values one level down.
      const literal = code.resolve(value.value);
      const holdsInterfaces = literal.op === "composite" && coreType(literal.type).kind !== "unknown";
      for (const entry of holdsInterfaces ? literal.entries : [])
        if (typeof entry.key !== "string" && isInterface(entry.value.type)) add(entry.value, call, format);
    }
    const func = param?.role === "param" ? code.funcOf(param.owner) : undefined;
    if (!param || !func || !code.soleValueOf(param) || !isFirstVisit(param, JSON.stringify(format))) return;
    // One that first looks at its argument may format only some types.
    if (guardsOf(call).length > 0 && code.mentionsOf(param).some(isInspected)) return;
    for (const caller of calls.callersOf(func)) {
      const argument = argumentFor(caller, func, param);
      if (argument) add(argument, caller, format);
    }
  }

  /** `func logf(format string, args ...any) { log.Printf(format, args...) }` */
  function addForwarded(call: CallInstr, hasFormat: boolean): void {
    const { func } = call.block;
    const params = func.info?.params ?? [];
    const forwards = func.info?.signature.variadic && loadedVariable(call.args.at(-1)) === params.at(-1);
    if (!forwards || (hasFormat && !mentionsOnly(call.args.at(-2), params.at(-2)))) return;
    if (!isFirstVisit(params.at(-1), hasFormat ? "with format" : "plain")) return;
    for (const caller of calls.callersOf(func)) {
      if (caller.spread) addForwarded(caller, hasFormat);
      else {
        const printed = withVerbs(
          caller.args.slice(params.length - 1),
          hasFormat ? caller.args[params.length - 2] : "plain",
        );
        for (const { value, verb } of printed) add(value, caller, { by: "fmt", verb });
      }
    }
  }

  // Another package's function can print what the code under review hands it only through an interface.
  const wrappers = [...calls.importedCallees().keys()].filter(
    ({ info }) => info?.signature.variadic === true || info?.signature.params.some(isInterface),
  );
  const inWrappers = wrappers.flatMap(({ instrs }) => instrs.filter((instr) => instr.op === "call"));
  for (const call of [...code.all("call"), ...inWrappers]) {
    const { hasFormat = false } = effectOf(call);
    const encoded = encodedBy(call);
    if (encoded) add(encoded.value, call, encoded.format);
    const printed = printedArguments(call);
    if (printed && call.spread) addForwarded(call, hasFormat);
    for (const { value, verb } of printed ?? []) add(value, call, { by: "fmt", verb });
  }
  return found.filter(({ call }) => code.isReviewed(call.node));
}

/** The format is the wrapper's own, perhaps with a prefix or a line end that has no verbs. */
function mentionsOnly(format: Instr | undefined, param: unknown): boolean {
  if (format?.op !== "binary") return loadedVariable(format) === param;
  const isPlain = (part: Instr): boolean => part.op === "constant" && !String(part.value).includes("%");
  return (
    (isPlain(format.left) && mentionsOnly(format.right, param)) ||
    (isPlain(format.right) && mentionsOnly(format.left, param))
  );
}

const isInspected = (value: Instr): boolean =>
  usersOf(value).some((user) => user.op === "assert" || calleeName(user).startsWith("reflect."));
