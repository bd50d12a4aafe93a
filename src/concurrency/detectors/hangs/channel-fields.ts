// Hangs on a struct's channel that need no caller to be seen, since every use of the field is at hand.
import {
  alwaysRuns,
  calleeName,
  effectOf,
  fieldKey,
  guardsOf,
  inTestFile,
  nilTest,
  shortName,
  usersOf,
  type CallGraph,
  type Code,
  type Instr,
  type InstrOf,
} from "../../../flow/index.js";
import { coreType, ERROR, isExported, type Field } from "../../../go/index.js";
import { makesChannel } from "../../explore/clients.js";
import type { ChannelWait, Departure, Hang } from "../../results/hang.js";
import { loneHang, waitingForItself, wayToWait } from "./own-end.js";

/** All that is done with one field. */
interface Uses {
  made: Instr[];
  /** Sends outside a `select`, which have no other way out. */
  sends: InstrOf<"send">[];
  receives: Instr[];
}

export function channelFieldHangs(code: Code, calls: CallGraph): Hang[] {
  const fields = new Map<unknown, Field>();
  for (const { channel, block } of [...code.all("send"), ...code.all("receive")]) {
    const field = channel.op === "load" && channel.place.kind === "field" ? channel.place.field : undefined;
    if (field && coreType(field.type).kind === "chan" && !inTestFile(block.func)) fields.set(fieldKey(field), field);
  }
  return [...fields.values()].flatMap((field) => {
    const uses = usesOf(code, field);
    const hang = uses && (neverMade(code, field, uses) ?? sentToItself(calls, uses) ?? receiverGone(code, calls, uses));
    return hang && code.seesAllUsesOfName(field.name, field.decl) ? [{ ...hang, objects: uses.made }] : [];
  });
}

/** Undefined if the channel comes from or goes to anywhere else. */
function usesOf(code: Code, field: Field): Uses | undefined {
  const made = code.valuesGivenTo(field);
  const uses: Uses = { made, sends: [], receives: [] };
  for (const access of code.accessesOf(field)) {
    if (access.op === "address") return undefined;
    for (const user of access.op === "load" ? usersOf(access) : []) {
      const arm = user.op === "select" ? user.arms.find(({ channel }) => channel === access) : undefined;
      if (user.op === "send" && user.channel === access) uses.sends.push(user);
      else if (user.op === "receive" || user.op === "range" || (arm && !arm.sent)) uses.receives.push(user);
      else if (!arm && calleeName(user) !== "close") return undefined;
    }
  }
  return made.every(makesChannel) ? uses : undefined;
}

function hangAt(instr: Instr, calls: Instr[], made: Instr | undefined, departures: Departure[] = []): Hang {
  const arm: ChannelWait = {
    sends: instr.op === "send",
    channel: made ? "plain" : "nil",
    capacity: 0,
    made,
    messages: 0,
    senders: [],
  };
  return { ...loneHang(instr, calls, { kind: "channels", arms: [arm] }), departures };
}

/** The constructor leaves out a channel that has both a sender and a receiver. */
function neverMade(code: Code, field: Field, { made, sends, receives }: Uses): Hang | undefined {
  const literals = code.literalsWith(field).filter(({ block }) => !inTestFile(block.func));
  const isConstructed = literals.some(({ entries }) => entries.length > 0) && !literals.some(({ partial }) => partial);
  const wait = [...sends, ...receives.filter(({ op }) => op === "receive")].find(
    ({ block }) => !inTestFile(block.func),
  );
  return !code.isWhole && made.length === 0 && isConstructed && wait && receives.length > 0
    ? hangAt(wait, [], undefined)
    : undefined;
}

/** The one place that receives from a channel with no buffer, if it is in a loop that one goroutine runs. */
function soleReceiver(calls: CallGraph, { made, receives: [receive, ...others] }: Uses): Instr | undefined {
  const isUnbuffered = made.length > 0 && made.every((make) => make.op === "call" && make.args.length === 0);
  if (!receive || others.length > 0 || !isUnbuffered || !(receive.block.loop ?? receive.op === "range"))
    return undefined;
  const { func } = receive.block;
  const starts = calls.callersOf(func).filter(({ block }) => !inTestFile(block.func));
  const isInLoop = ({ block }: Instr): boolean =>
    block.loop !== undefined || (block.func.parent !== undefined && calls.callersOf(block.func).some(isInLoop));
  return starts.length <= 1 && !starts.some(isInLoop) && calls.referencesTo(func).length === 0 ? receive : undefined;
}

/** An event loop, or a method that it calls, sends on a channel that only the loop receives from. */
function sentToItself(calls: CallGraph, uses: Uses): Hang | undefined {
  const receive = soleReceiver(calls, uses);
  // Callers out of sight may run a method in two goroutines, which then take turns.
  if (!receive || (receive.op !== "select" && calls.callersOf(receive.block.func).length === 0)) return undefined;
  for (const send of uses.sends) {
    // In a callee, a condition may be there to tell the loop's calls from the others.
    const way = wayToWait(calls, receive.block.func, send, send.channel, (instr) => guardsOf(instr).length === 0);
    if (way) return waitingForItself(hangAt(send, way, uses.made[0]));
  }
  return undefined;
}

/** The goroutine that receives gives up after an error, and an exported method sends whether or not it has. */
function receiverGone(code: Code, calls: CallGraph, uses: Uses): Hang | undefined {
  const receive = code.isWhole ? undefined : soleReceiver(calls, uses);
  const [start] = receive ? calls.callersOf(receive.block.func) : [];
  const send = uses.sends.find((each) => isExported(shortName(each.block.func)) && alwaysRuns(each));
  if (!receive || start?.mode !== "go" || !send) return undefined;
  const isAfterError = (instr: Instr): boolean => {
    const [guard] = guardsOf(instr);
    const test = guard && nilTest(guard);
    return test?.value.type === ERROR && !test.isNil;
  };
  // One that tells somebody, or starts anew, may have seen to the senders.
  const isSilent = (instr: Instr): boolean =>
    !["send", "select", "store"].includes(instr.op) &&
    (instr.op !== "call" || (effectOf(instr).prints ?? effectOf(instr).pure) !== undefined);
  const exit = receive.block.func.instrs.find(
    (instr) => instr.op === "return" && instr.block.loop && isAfterError(instr) && instr.block.instrs.every(isSilent),
  );
  const spawn = { how: "go" as const, instr: start };
  return (
    exit && hangAt(send, [], uses.made[0], [{ instr: exit, calls: [], spawn, endsGoroutine: true, arm: undefined }])
  );
}
