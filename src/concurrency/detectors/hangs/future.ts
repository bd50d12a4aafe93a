// What a goroutine may still do, by the code that it has ahead of it.
import { calleeName, effectOf, searchAfter, type Code, type Func, type Instr } from "../../../flow/index.js";
import { coreType, identical, isFullyKnown, mentions, type Type } from "../../../go/index.js";
import { Channel, Frame, type Awaited, type Goroutine } from "../../machine/index.js";
import { keepsNothing } from "../../models/exact.js";

/** False only if all that it may still run is at hand, and none of that could end the wait. */
export function mayServe(g: Goroutine, on: Awaited): boolean {
  if (
    g.status !== "live" ||
    !g.outermost ||
    g.outermost.exit ||
    (g.spawn && g.spawn.how !== "go" && !isTask(g.spawn.instr, on))
  )
    return true;
  const { code } = g.run.program;
  const isOpaque = (instr: Instr): boolean => {
    if (instr.op === "gap" || instr.op === "function" || instr.op === "methodValue") return true;
    // It could pass on what it has.
    if (instr.op === "send") return coreType(instr.value.type).kind !== "basic" && !isEmpty(instr.value);
    if (instr.op === "select")
      return instr.arms.some(({ sent }) => sent && coreType(sent.type).kind !== "basic" && !isEmpty(sent));
    if (instr.op === "store")
      return (
        instr.place.kind === "variable" && !instr.place.variable.owner && coreType(instr.value.type).kind !== "basic"
      );
    if (instr.op === "range") return ["func", "unknown"].includes(coreType(instr.operand.type).kind);
    if (instr.op !== "call" || instr.callee.kind === "builtin") return false;
    const target = code.targetOf(instr);
    return target
      ? !code.isReviewed(target)
      : !keepsNothing(instr.name) || instr.name.startsWith("sync.Map.") || effectOf(instr).runs !== undefined;
  };
  return willDo(g, (instr) => serves(instr, on) || isOpaque(instr));
}

/** A task of a group does nothing after its function but count itself off. */
const isTask = (spawn: Instr, { kind }: Awaited): boolean =>
  calleeName(spawn) === "sync.WaitGroup.Go" && kind !== "wait-group";

function isEmpty({ type }: Instr): boolean {
  const core = coreType(type);
  return core.kind === "struct" && core.fields.length === 0;
}

/** Whether an instruction is of the kind that could end this wait. */
export function serves(instr: Instr, on: Awaited): boolean {
  const name = instr.op === "call" ? instr.name : "";
  if (on.kind === "wait-group")
    return isDone(instr) || (name === "sync.WaitGroup.Add" && instr.op === "call" && !isPositive(instr.args[0]));
  if (on.kind === "cond") return name === "sync.Cond.Signal" || name === "sync.Cond.Broadcast";
  if (on.kind === "semaphore") return name.endsWith("semaphore.Weighted.Release");
  if (on.kind !== "channels") return false;
  const carries = ({ type }: Instr, { element }: Channel): boolean => {
    const core = coreType(type);
    const isVague = (part: Type): boolean => !isFullyKnown(part) || mentions(part, ({ kind }) => kind === "typeParam");
    return core.kind === "chan"
      ? identical(core.element, element) || isVague(element) || isVague(core.element)
      : core.kind === "unknown";
  };
  return on.arms.some(({ channel, sent }) => {
    if (!channel) return false;
    if (channel.controls?.kind === "timer") return /^time\.\w+\.Reset$/.test(name);
    if (channel.controls) return instr.op === "call" && instr.callee.kind === "value";
    return channelUsesOf(instr).some(([operand, gives]) => gives === (sent === undefined) && carries(operand, channel));
  });
}

/** Whether all the channels that an instruction uses are known to come from another `make` than these. */
export function usesOtherChannels(code: Code, instr: Instr, awaited: readonly object[]): boolean {
  const isOther = (make: Instr): boolean =>
    calleeName(make) === "make" && awaited.every((object) => object instanceof Channel && object.origin !== make);
  const uses = channelUsesOf(instr).map(([operand]) => code.resolve(operand));
  return (
    uses.length > 0 &&
    uses.every((use) => {
      const field = use.op === "load" && use.place.kind === "field" ? use.place.field : undefined;
      const sources = field ? code.valuesGivenTo(field).map((value) => code.resolve(value)) : [use];
      return sources.length > 0 && sources.every(isOther);
    })
  );
}

/** The declaration of the `WaitGroup` may not have been pasted. */
export const isDone = (instr: Instr): boolean =>
  instr.op === "call" &&
  (instr.name === "sync.WaitGroup.Done" || (instr.callee.kind === "unknown" && instr.callee.name === "Done"));

const isPositive = (value: Instr | undefined): boolean => value?.op === "constant" && Number(value.value) > 0;

/** Each channel that an instruction uses, and whether that is to send on it or close it. */
function channelUsesOf(instr: Instr): [Instr, boolean][] {
  if (instr.op === "send" || instr.op === "receive") return [[instr.channel, instr.op === "send"]];
  if (instr.op === "select") return instr.arms.map(({ channel, sent }) => [channel, sent !== undefined]);
  if (instr.op === "next" && instr.range.op === "range") return [[instr.range.operand, false]];
  return instr.op === "call" && instr.name === "close" && instr.args[0] ? [[instr.args[0], true]] : [];
}

/** Whether the code that a goroutine has ahead of it holds such an instruction. */
export function willDo(g: Goroutine, isWanted: (instr: Instr) => boolean): boolean {
  const test = leadsTo(g, isWanted);
  return g.stack.some((frame) => {
    // A deferred call is under way, on a frame that may have left the stack.
    if (!(frame instanceof Frame)) return frame.frame?.deferred?.some(({ call }) => test(call)) === true;
    const current = frame.block?.instrs[Math.max(0, frame.next - 1)];
    if (!current) return false;
    return (
      (frame.next === 0 && test(current)) ||
      frame.deferred?.some(({ call }) => test(call)) === true ||
      searchAfter(current, (instr) => (test(instr) ? "found" : undefined)) !== undefined
    );
  });
}

/** Tests an instruction, and the code at hand that it runs. Each function is looked into once. */
export function leadsTo({ run }: Goroutine, isWanted: (instr: Instr) => boolean): (instr: Instr) => boolean {
  const { code } = run.program;
  const seen = new Set<Func>();
  const test = (instr: Instr): boolean => {
    if (isWanted(instr)) return true;
    const target = instr.op === "call" ? code.targetOf(instr) : instr.op === "closure" ? instr.func : undefined;
    if (!target || seen.has(target) || !code.isReviewed(target)) return false;
    seen.add(target);
    return target.instrs.some(test);
  };
  return test;
}
