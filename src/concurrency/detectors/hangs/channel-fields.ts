// Hangs on a struct's channel that need no caller to be seen, since every use of the field is at hand.
import {
  alwaysRuns,
  baseOf,
  calleeName,
  effectOf,
  fieldKey,
  guardsOf,
  inTestFile,
  loadedVariable,
  nilTest,
  outermost,
  shortName,
  usersOf,
  type CallGraph,
  type Code,
  type Instr,
  type InstrOf,
} from "../../../flow/index.js";
import { coreType, ERROR, isExported, pointee, type Field } from "../../../go/index.js";
import { MAX_LOCK_CALLS } from "../../../limits.js";
import { makesChannel } from "../../explore/clients.js";
import type { ChannelWait, Departure, Hang, Need } from "../../results/hang.js";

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
    const hang =
      uses && (neverMade(code, field, uses) ?? sentToItself(code, calls, uses) ?? receiverGone(code, calls, uses));
    return hang && code.seesAllUsesOfName(field.name, field.decl) ? [{ ...hang, objects: uses.made }] : [];
  });
}

/** Undefined if the channel comes from or goes to anywhere else. */
function usesOf(code: Code, field: Field): Uses | undefined {
  const made = code
    .literalsWith(field)
    .flatMap(({ entries }) => entries.find(({ key }) => key === field.name)?.value ?? []);
  const uses: Uses = { made, sends: [], receives: [] };
  for (const access of code.accessesOf(field)) {
    if (access.op === "address") return undefined;
    if (access.op === "store") made.push(access.value);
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
  const needs: Need = { kind: "channels", arms: [arm] };
  const party = { instr, calls, spawn: undefined, needs, locks: [], waitsFor: undefined, blockedBy: undefined };
  return { kind: "deadlock", parties: [party], departures, abandoned: undefined, objects: [] };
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

const isOwnReceiver = (value: Instr | undefined): boolean => loadedVariable(value)?.role === "receiver";

/** An event loop, or a method that it calls, sends on a channel that only the loop receives from. */
function sentToItself(code: Code, calls: CallGraph, uses: Uses): Hang | undefined {
  const receive = soleReceiver(calls, uses);
  const owner = receive && outermost(receive.block.func).info?.receiver?.type;
  if (!receive || !owner) return undefined;
  // Another value of the type has a loop of its own.
  const isSameValue = (value: Instr | undefined): boolean => {
    if (!value || pointee(value.type) !== pointee(owner) || isOwnReceiver(value)) return true;
    const { place } = value.op === "load" ? value : {};
    return place?.kind === "field" && pointee(place.base.type) !== pointee(owner);
  };
  const holderOf = ({ channel }: InstrOf<"send">): Instr | undefined => {
    const base = channel.op === "load" ? baseOf(channel.place) : undefined;
    return base?.kind === "deref" ? base.pointer : undefined;
  };
  const wayFrom = (instr: Instr, depth: number): Instr[] | undefined => {
    // In a callee, a condition may be there to tell the loop's calls from the others.
    if (instr.block.func !== receive.block.func && guardsOf(instr).length > 0) return undefined;
    if (instr.block.func === receive.block.func) return [instr];
    for (const call of depth < MAX_LOCK_CALLS ? calls.callersOf(instr.block.func) : []) {
      const way = call.mode === "call" && isSameValue(call.receiver) ? wayFrom(call, depth + 1) : undefined;
      if (way) return [...way, instr];
    }
    return undefined;
  };
  for (const send of uses.sends) {
    const holder = holderOf(send);
    const way = holder && isSameValue(holder) ? wayFrom(send, 0) : undefined;
    if (!way) continue;
    const hang = hangAt(send, way.slice(0, -1), uses.made[0]);
    hang.parties[0].waitsFor = hang.parties[0];
    return hang;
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
