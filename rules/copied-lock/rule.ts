import {
  canFollow,
  effectOf,
  overlap,
  shortName,
  typeEffectOf,
  usersOf,
  type CallInstr,
  type Func,
  type Instr,
  type Use,
} from "../../src/flow/index.js";
import { formatType, type Node, type Type, type Variable } from "../../src/go/index.js";
import { localByAddress, rangeByIndex } from "../shared/by-reference.js";
import { builderIn, lockIn, type Held } from "../shared/locks.js";
import type { Context, Report, Rule } from "../shared/rule.js";
import { toPointerParameter, toPointerReceiver } from "../shared/to-pointer.js";
import { code, pointerName, quote, typeName } from "../shared/words.js";

export const copiedLock: Rule = {
  id: "copied-lock",
  severity: "warning",
  summary: "A mutex, a `WaitGroup`, an atomic or a used `strings.Builder` is copied",
  mayBeShownOnPurpose: true,
  *check(context) {
    const { code: all } = context.flow;
    for (const { variable, value, block } of all.all("declare")) {
      if (value.op === "argument") yield* passedByValue(context, block.func, variable);
      else if (variable.role === "range") yield* rangedOver(context, variable, value);
    }
    for (const value of [...all.all("load"), ...all.all("lookup"), ...all.all("assert")]) yield* copied(context, value);
  },
};

const stepsTo = ({ path }: Held): string[] => path.map(({ name }) => name);

/** A builder may be copied while it is empty, and read from a copy. It is writing to one that goes wrong. */
function heldByCopy({ flow }: Context, variable: Variable): Held | undefined {
  const builder = builderIn(variable.type);
  const isWritten = (use: Use): boolean =>
    use.kind === "write" && use.instr.op === "call" && builder !== undefined && overlap(use.steps, stepsTo(builder));
  return lockIn(variable.type) ?? (builder && flow.uses.of(variable).some(isWritten) ? builder : undefined);
}

/** A function that gives its copy a new lock does not mean to share the caller's. */
const isMadeAnew = ({ flow }: Context, variable: Variable, held: Held): boolean =>
  flow.uses
    .of(variable)
    .some(({ instr, steps }) => instr.op === "store" && steps.length > 0 && steps.join() === stepsTo(held).join());

function* passedByValue(context: Context, func: Func, variable: Variable): Iterable<Report> {
  const held = heldByCopy(context, variable);
  if (!held || (variable.role === "param" && isMadeAnew(context, variable, held))) return;
  const isReceiver = variable.role === "receiver";
  const owner = func.parent ? "this function" : code(shortName(func));
  const declaration = func.node.kind === "func" && isReceiver ? func.node.receiver : variable.decl;
  const lost = context.flow.lostWrites().find(({ copy }) => copy.variable === variable);
  const changesCopy = context.flow.uses.of(variable).some((use) => use.kind === "write" && !lost?.writes.includes(use));
  const fix = isReceiver ? toPointerReceiver(context, func) : toPointerParameter(context, func, variable);
  const callers = context.flow.calls.callersOf(func).slice(0, 1);
  yield {
    ...explain(declaration ?? func.node, `each call of ${owner}`, variable.type, held),
    advice: isReceiver
      ? `Give ${owner} the receiver ${pointerName(variable.type)}.`
      : `Pass a ${pointerName(variable.type)}.`,
    label: `takes the ${typeName(variable.type)} by value`,
    related: [
      ...callers.map(({ node }) => ({ at: node, label: "this call makes a copy", follows: true })),
      ...(lost ? [{ at: lost.writes[0].instr.node, label: "this change is lost with the copy", follows: true }] : []),
    ],
    fix: fix && { ...fix, certain: fix.certain && !changesCopy },
    causes: [variable],
  };
}

function* rangedOver(context: Context, variable: Variable, value: Instr): Iterable<Report> {
  const held = heldByCopy(context, variable);
  if (!held || !variable.decl) return;
  yield {
    ...explain(variable.decl, `ranging over ${quote(value.node)}`, variable.type, held),
    advice: "Range over the indices and take each element's address, or keep pointers in the collection.",
    fix: rangeByIndex(context.program, variable),
    causes: [variable],
  };
}

function* copied(context: Context, source: Instr): Iterable<Report> {
  const type = source.type.kind === "tuple" ? source.type.types[0] : source.type;
  const held = type && (lockIn(type) ?? (builderIn(type) && usedBuilder(context, source)));
  if (!type || !held || isFresh(context, source)) return;
  const value =
    source.type.kind === "tuple" ? usersOf(source).find((part) => part.op === "extract" && part.index === 0) : source;
  const user = value && usersOf(value).find((candidate) => keepsCopy(context, candidate, value, held));
  if (!user) return;
  const variable = user.op === "declare" ? user.variable : undefined;
  const action =
    user.op === "return" || (user.op === "store" && user.node.kind === "return")
      ? "returning"
      : user.op === "call" || user.op === "box"
        ? "passing"
        : user.op === "send"
          ? "sending"
          : "assigning";
  const isOverwrite =
    user.op === "store" &&
    user.place.kind === "deref" &&
    source.op === "load" &&
    source.place.kind === "deref" &&
    source.place.pointer.op === "call";
  yield {
    ...explain(
      source.node,
      `${action} ${source.node.kind === "return" ? "the result" : quote(source.node)}`,
      type,
      held,
    ),
    ...(isOverwrite && {
      reason: `It also overwrites the ${typeName(held.type)} that is there, which another goroutine may be using.`,
    }),
    advice: isOverwrite
      ? "Set only the fields that hold data."
      : `Use a ${pointerName(type)}, or copy only the fields that hold data.`,
    fix: variable && localByAddress(context.program, variable),
    causes: [source, ...(variable ? [variable] : [])],
  };
}

/** `*new(T)`, and the reading back of a named result that `return x` has just set. */
function isFresh(context: Context, source: Instr): boolean {
  if (source.op !== "load") return false;
  const { place, node } = source;
  if (place.kind === "deref" && place.pointer.op === "call") return isNewValue(context, source, place.pointer);
  return (
    (place.kind === "deref" && place.pointer.op === "allocate") ||
    (node.kind === "return" && node.values.length > 0) ||
    (place.kind === "variable" && place.variable.role === "result" && node.kind === "block")
  );
}

/** `x := *f()` may just take over a new value. `*p = *f()` overwrites a lock in use, and a getter returns one. */
function isNewValue({ flow: { code: all } }: Context, source: Instr, call: CallInstr): boolean {
  const isStored = (value: Instr): boolean =>
    value.op === "lookup" ||
    (value.op === "load" && (value.place.kind !== "variable" || value.place.variable.role === "global"));
  const isGetter = all
    .targetOf(call)
    ?.instrs.some((instr) => instr.op === "return" && instr.values.some((value) => isStored(all.resolve(value))));
  return !isGetter && !usersOf(source).some((user) => user.op === "store" && user.place.kind === "deref");
}

function keepsCopy({ flow }: Context, user: Instr, value: Instr, held: Held): boolean {
  switch (user.op) {
    case "call":
      // A function of ours is reported once, where it declares the parameter.
      return (
        !flow.code.targetOf(user) &&
        !(user.callee.kind === "builtin" && user.callee.name !== "append") &&
        user.receiver !== value
      );
    case "declare":
      return (
        user.variable.name !== "_" &&
        !isResetAtOnce(flow.uses.of(user.variable), user, held) &&
        (!typeEffectOf(held.type).noCopyOnceWritten || flow.uses.of(user.variable).some(({ kind }) => kind !== "read"))
      );
    case "store":
      return user.value === value && !isResetNext(user, held);
    case "allocate":
    case "convert":
    case "box":
      return (
        !typeEffectOf(held.type).noCopyOnceWritten &&
        usersOf(user).some((next) => !(next.op === "declare" && next.variable.name === "_"))
      );
    default:
      return ["return", "composite", "mapStore", "send", "select"].includes(user.op);
  }
}

function isResetAtOnce(uses: readonly Use[], declare: Instr, held: Held): boolean {
  const first = uses.find((use) => use.instr.id > declare.id && overlap(use.steps, stepsTo(held)));
  return first?.instr.op === "store" && first.steps.length > 0 && first.instr.block === declare.block;
}

const isResetNext = (store: Instr, held: Held): boolean =>
  store.block.instrs.some(
    (next) =>
      next.id > store.id &&
      next.op === "store" &&
      next.place.kind === "field" &&
      next.place.field?.decl === held.path.at(-1)?.decl &&
      next.value.op === "composite",
  );

function usedBuilder({ flow }: Context, source: Instr): Held | undefined {
  // Behind a pointer, it is in use if any method writes to it.
  const held = source.op === "load" && source.place.kind === "deref" ? builderIn(source.type) : undefined;
  const field = held?.path.at(-1);
  if (field)
    return flow.code
      .accessesOf(field)
      .flatMap(usersOf)
      .some((user) => effectOf(user).fillsReceiver === true || user.op === "box")
      ? held
      : undefined;
  const variable = source.op === "load" && source.place.kind === "variable" ? source.place.variable : undefined;
  const builder = variable && builderIn(variable.type);
  const writesFirst = (use: Use): boolean =>
    use.kind === "write" &&
    use.instr.op === "call" &&
    canFollow(use.instr, source) &&
    overlap(use.steps, builder ? stepsTo(builder) : []);
  return variable && flow.uses.of(variable).some(writesFirst) ? builder : undefined;
}

const CONSEQUENCES = {
  lock: "The copy is a separate lock, so holding it keeps nobody else out, and one copied while locked stays locked.",
  counter: "The copy has its own counter, so `Done` on it never reaches the `Wait` on the original.",
  "done-flag": "The copy keeps its own record, so the function can run again.",
  atomic: "The copy is a separate value: copying it is not atomic, and changes to it do not reach the original.",
  builder: "What is written to the copy does not reach the original, and writing to the copy of a used builder panics.",
};

function explain(at: Node, action: string, type: Type, held: Held): Omit<Report, "advice"> {
  const chain = held.path.length > 0 ? ` in ${code([formatType(type), ...stepsTo(held)].join("."))}` : "";
  const { state, noCopyOnceWritten } = typeEffectOf(held.type);
  const consequence = noCopyOnceWritten ? CONSEQUENCES.builder : state && CONSEQUENCES[state];
  return {
    at,
    kind: noCopyOnceWritten ? "builder" : state,
    message: `${action} copies the ${typeName(held.type)}${chain}`,
    reason:
      consequence ??
      `A ${typeName(held.type)} marks state that only works in one place, so it must not be copied after its first use.`,
  };
}
