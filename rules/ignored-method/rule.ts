import { dispatchesOf, outermost, type Dispatch, type Formatted } from "../../src/flow/index.js";
import { findMethod, pointee, pointerTo, textOf, underlying, type Expr, type Method } from "../../src/go/index.js";
import { replace, takeAddress } from "../shared/edits.js";
import { lockIn } from "../shared/locks.js";
import type { Context, FixEdits, Report, Rule } from "../shared/rule.js";
import { mentionsIn } from "../shared/syntax.js";
import { code, declaredAt, pointerName, typeName } from "../shared/words.js";
import { inErrorValues, inTaggedMaps } from "./without-a-call.js";

export const ignoredMethod: Rule = {
  id: "ignored-method",
  severity: "warning",
  summary: "`fmt` or an encoder gets a value, and so skips the method that is declared on the pointer",
  mayBeShownOnPurpose: true,
  *check(context) {
    const reported = new Set<unknown>();
    for (const formatted of context.flow.formattedValues()) {
      const skipped = dispatchesOf(formatted.value.type, formatted.format).find((dispatch) => !dispatch.called);
      if (!skipped || formatted.format.by === "json-decode" || isDeliberate(context, formatted, skipped)) continue;
      reported.add(skipped.method.decl ?? skipped.method);
      yield report(context, formatted, skipped);
    }
    yield* inTaggedMaps(context, reported);
    yield* inErrorValues(context, reported);
  },
};

function isDeliberate({ flow }: Context, { call, value, format }: Formatted, { type, method }: Dispatch): boolean {
  // A formatting method passes `*r` on in order not to call itself.
  const around = flow.code.methodOf(outermost(call.block.func));
  if (
    around?.owner &&
    type.kind === "named" &&
    around.owner === type.origin &&
    (around.name === method.name || format.by !== "fmt")
  )
    return true;
  // A flag's `String` is for the flag package, and a string or a list prints well without it.
  const isFlag = findMethod(type, "Set") !== undefined && underlying(type).kind !== "struct";
  // Whoever writes `%+v` and `*p` is asking for the fields.
  const isOwnDereference =
    value.node.kind === "star" && (around?.owner === method.owner || textOf(call.node).includes("%+v"));
  // An embedded field's `String` would print that field alone.
  const isPromoted = type.kind === "named" && method.owner?.kind === "named" && method.owner.origin !== type.origin;
  return format.by === "fmt" && (isFlag || isOwnDereference || isPromoted);
}

function report(context: Context, formatted: Formatted, skipped: Dispatch): Report {
  const { value, format } = formatted;
  const { type, method, within, isWhole } = skipped;
  const where = isWhole
    ? "this is"
    : within.length > 0
      ? `the field ${code(within.map(({ name }) => name).join("."))} holds`
      : "this holds";
  const library = format.by === "fmt" ? "`fmt`" : "The encoder";
  const address = addressFix(context, formatted);
  return {
    at: value.node,
    kind: format.by === "fmt" ? "print" : "encode",
    message: `${code(method.name)} will not be called, because it is declared on ${pointerName(type)} and ${where} a ${typeName(type)}`,
    reason: `${library} looks for ${code(method.name)} in the method set of the value that it is given, and a pointer method is not in a value's. It falls back on the default form without a word.`,
    advice: `${address ? "Pass a pointer" : "Hold pointers"}, or give ${code(method.name)} a value receiver.`,
    label: "passes a value",
    related: declaredAt(method, "is declared on the pointer"),
    fix: address ?? valueReceiverFix(context, method),
  };
}

function addressFix({ program }: Context, { value, format, call }: Formatted): FixEdits | undefined {
  const expr: Expr | undefined =
    call.node.kind === "call" ? call.node.args.find((arg) => arg === value.node) : undefined;
  if (
    !expr ||
    value.type.kind === "pointer" ||
    (program.operandOf(expr).mode !== "variable" && expr.kind !== "composite")
  )
    return undefined;
  const after = dispatchesOf(pointerTo(value.type), format);
  return after.every(({ called }) => called)
    ? { title: "Pass its address", certain: true, edits: [takeAddress(expr)] }
    : undefined;
}

/** Safe when the method only reads fields: a pointer still has the method afterwards. */
function valueReceiverFix({ program, flow }: Context, method: Method): FixEdits | undefined {
  const receiver = flow.code.funcOf(method.decl)?.info?.receiver;
  const written = method.decl?.receiver?.type;
  if (!receiver || written?.kind !== "star" || lockIn(pointee(receiver.type))) return undefined;
  const mentions = mentionsIn(program, receiver);
  const onlyReads = flow.uses.ofPointee(receiver).every(({ kind }) => kind === "read");
  if (!onlyReads || mentions.some(({ parent }) => parent.kind !== "selector" && parent.kind !== "star"))
    return undefined;
  const stars = [written, ...mentions.flatMap(({ parent }) => (parent.kind === "star" ? [parent] : []))];
  const edits = stars.map((star) => replace({ source: star.source, pos: star.pos, end: star.operand.pos }, ""));
  return { title: `Give ${code(method.name)} a value receiver`, certain: false, edits };
}
