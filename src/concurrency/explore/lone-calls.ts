// The methods that can hang when they are called on their own.
import {
  calleeName,
  cancelsContext,
  isSignal,
  operandsOf,
  searchAfter,
  startsGoroutine,
  type Func,
  type Instr,
} from "../../flow/index.js";
import { coreType, isExported, libraryName, type Type } from "../../go/index.js";

/** What a call on its own may show, as a client's `purpose` says. */
export type LoneCall = "ends" | "repeats" | "abandons";

type Runs = (test: (instr: Instr) => boolean) => (method: Func) => boolean;

export function loneCallsOf(type: Type, methods: readonly Func[], runs: Runs): Map<Func, LoneCall> {
  const calls = new Map<Func, LoneCall>();
  for (const method of methods) {
    if (mayKeepSlot(method)) calls.set(method, "repeats");
    else if (mayAbandonReply(method)) calls.set(method, "abandons");
  }
  const ender = enderOf(type, methods, runs);
  if (ender) calls.set(ender, "ends");
  return calls;
}

const stopsTimer = (instr: Instr): boolean =>
  instr.op === "call" &&
  /^time\.\w+\.Stop$/.test(instr.name) &&
  instr.receiver?.op === "load" &&
  instr.receiver.place.kind === "field";

const awaitsEnd = (instr: Instr): boolean => instr.op === "receive" || calleeName(instr) === "sync.WaitGroup.Wait";

function mayEndWait(instr: Instr): boolean {
  if (instr.op === "send") return isSignal(instr.value.type);
  return cancelsContext(instr) || stopsTimer(instr) || /^(?:close|time\.\w+\.Reset)$/.test(calleeName(instr));
}

/** It makes a channel with no buffer for an answer, and may stop waiting for that. */
const mayAbandonReply = ({ instrs }: Func): boolean =>
  instrs.some(
    (instr) => calleeName(instr) === "make" && coreType(instr.type).kind === "chan" && operandsOf(instr).length === 0,
  ) &&
  instrs.some((instr) => instr.op === "select" && instr.arms.filter(({ sent }) => !sent).length > 1) &&
  !instrs.some(startsGoroutine);

/** The one method that ends a value's goroutines, where its user has no channel of it to serve first. */
function enderOf(type: Type, methods: readonly Func[], runs: Runs): Func | undefined {
  const struct = coreType(type);
  const isChannel = (each: Type): boolean => coreType(each).kind === "chan";
  const sharesChannel =
    struct.kind !== "struct" ||
    struct.fields.some((field) => isExported(field.name) && isChannel(field.type)) ||
    methods.some(({ info }) => info?.signature.results.some(isChannel));
  // A second one may be there to be called first, or to undo it.
  const [ender, another] = sharesChannel ? [] : methods.filter(runs(mayEndWait));
  const isPlain = ender?.info?.signature.params.every((param) => libraryName(param) === "context.Context");
  return ender && !another && isPlain && (runs(awaitsEnd)(ender) || runs(stopsTimer)(ender)) ? ender : undefined;
}

/** It takes a slot of a channel that is a semaphore, and gives it back on only some of its paths. */
function mayKeepSlot({ instrs }: Func): boolean {
  const fieldOf = (channel: Instr): unknown =>
    channel.op === "load" && channel.place.kind === "field" ? channel.place.field : undefined;
  const usesOf = (instr: Instr): [unknown, boolean][] => {
    if (instr.op === "select") return instr.arms.map(({ channel, sent }) => [fieldOf(channel), sent !== undefined]);
    return instr.op === "send" || instr.op === "receive" ? [[fieldOf(instr.channel), instr.op === "send"]] : [];
  };
  return instrs.some((take) =>
    usesOf(take).some(([field, sends]) => {
      const givesBack = (instr: Instr): boolean => usesOf(instr).some((use) => use[0] === field && use[1] !== sends);
      const isExit = (instr: Instr): "stop" | "found" | undefined =>
        givesBack(instr) ? "stop" : instr.op === "return" ? "found" : undefined;
      return (
        field !== undefined &&
        instrs.some((instr) => instr.id > take.id && givesBack(instr)) &&
        searchAfter(take, isExit) !== undefined
      );
    }),
  );
}
