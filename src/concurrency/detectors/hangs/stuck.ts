// Which goroutines wait for ever. As in Go's goroutine leak profile, a wait can still end if what it waits on can be
// reached by a goroutine that may run, or by code that we cannot see.
import { effectOf, isMain, usersOf, type Code, type Func, type Instr } from "../../../flow/index.js";
import { oncePer } from "../../../remember.js";
import {
  Cell,
  Frame,
  Native,
  type Awaited,
  type Channel,
  type Goroutine,
  type HeldLock,
  type Run,
  type Value,
} from "../../machine/index.js";
import { subjectOf } from "../../results/subject.js";
import { isDone, mayServe } from "./future.js";
import { Reach } from "./reach.js";

export interface Blocker {
  goroutine: Goroutine;
  /** Absent for a writer that only waits. */
  lock: HeldLock | undefined;
}

export function objectsOf(on: Awaited | undefined): (Cell | Channel)[] {
  if (on?.kind === "channels") return on.arms.flatMap(({ channel }) => channel ?? []);
  return on && "cell" in on ? [on.cell] : [];
}

/** Those that keep a goroutine from the lock or the `Once` that it waits for. */
export function blockersOf(g: Goroutine): Blocker[] {
  const on = g.waiting?.on;
  const { goroutines } = g.run;
  if (on?.kind === "once")
    return goroutines.slice(on.runner, on.runner + 1).map((goroutine) => ({ goroutine, lock: undefined }));
  if (on?.kind !== "lock") return [];
  const holders = goroutines.flatMap((goroutine) => {
    const lock = goroutine.locks.find(({ cell, shared }) => cell === on.cell && !(shared && on.shared));
    return lock ? { goroutine, lock } : [];
  });
  if (holders.length > 0) return holders;
  const isWriter = ({ waiting }: Goroutine): boolean =>
    waiting?.on.kind === "lock" && waiting.on.cell === on.cell && !waiting.on.shared;
  return goroutines.filter(isWriter).map((goroutine) => ({ goroutine, lock: undefined }));
}

/** `open` may come with more that is to count as in use. */
export function stuckIn(run: Run, open = new Reach()): Set<Goroutine> {
  const stuck = new Set(run.goroutines.filter(isBlocked));
  if (stuck.size === 0) return stuck;
  open.add(run.script?.exposed ?? []);
  if (!run.isWhole || open.hasCode || run.script?.hasCalledUnseen) open.add(run.globals.values());
  const running = run.goroutines.filter((g) => g.status !== "finished" && !stuck.has(g));
  const reach = new Reach().add(running.length > 0 ? run.globals.values() : []);
  for (const g of running) reach.addGoroutine(g);

  const mayBeServed = ({ waiting }: Goroutine): boolean => {
    const objects = objectsOf(waiting?.on);
    if (objects.some((object) => isFromOutside(object) || open.has(object))) return true;
    if (!waiting || !objects.some((object) => reach.has(object))) return false;
    return waiting.on.kind === "lock" || running.some((g) => mayServe(g, waiting.on));
  };
  for (let before = Infinity; stuck.size < before;) {
    before = stuck.size;
    for (const g of stuck) {
      if (!mayGoOn(g, stuck, mayBeServed)) continue;
      stuck.delete(g);
      running.push(g);
      reach.addGoroutine(g).add(run.globals.values());
    }
  }
  return stuck;
}

function isBlocked({ status, waiting }: Goroutine): boolean {
  if (status !== "live" || !waiting || waiting.ready()) return false;
  const { on } = waiting;
  // `select {}` says that it means to stay.
  if (on.kind === "channels") return on.arms.length > 0 && on.arms.every(({ channel }) => !channel?.timer);
  return ["lock", "once", "wait-group", "cond", "semaphore", "parent-test"].includes(on.kind);
}

export const isFromOutside = (object: Cell | Channel): boolean =>
  object.isOpenToOthers || (object instanceof Cell && object.root.isForeign);

function mayGoOn(g: Goroutine, stuck: ReadonlySet<Goroutine>, mayBeServed: (g: Goroutine) => boolean): boolean {
  const on = g.waiting?.on;
  if (on?.kind === "parent-test") return !g.spawn || !stuck.has(g.spawn.parent);
  if (on?.kind === "wait-group" && [...stuck].some((other) => other !== g && owesDone(other, on.cell))) return false;
  if (on?.kind !== "lock" && on?.kind !== "once") return mayBeServed(g) || meansToStay(g, stuck);
  return blockersOf(g).every(
    ({ goroutine, lock }) =>
      (goroutine.status !== "finished" && !stuck.has(goroutine)) ||
      (lock !== undefined && mayBeServed(g) && mayBeHandedOver(goroutine, lock)),
  );
}

/** The counter cannot reach zero without this goroutine, whatever the others do. */
function owesDone({ stack, spawn, holds }: Goroutine, counter: Cell): boolean {
  if (spawn?.how === "callback" && effectOf(spawn.instr).signals && holds.includes(counter)) return true;
  const deferred = stack.flatMap((frame) => (frame instanceof Frame ? (frame.deferred ?? []) : []));
  const isOnCounter = (callee: Value): boolean => callee instanceof Native && callee.holds.includes(counter);
  return deferred.some(({ call, holds: [callee = null] }) => isDone(call) && isOnCounter(callee));
}

/** People keep a program alive with a wait that they know will never end, while its goroutines do the work. */
function meansToStay(g: Goroutine, stuck: ReadonlySet<Goroutine>): boolean {
  const { run, instr, waiting } = g;
  const on = waiting?.on;
  const isForProcess = ({ controls }: Channel): boolean => controls?.kind === "context" && controls.by.length === 0;
  if (on?.kind === "channels" && g.spawn && on.arms.every(({ channel }) => channel && isForProcess(channel)))
    return true;
  // `main` waits on a context that only its own deferred call cancels.
  const isMainsOwn = ({ controls }: Channel): boolean => controls?.kind === "context" && isMain(instr.block.func);
  const isPointless =
    on?.kind === "wait-group"
      ? !run.events.some(({ name, objects }) => name === "Done" && objects.includes(on.cell))
      : instr.op === "receive" &&
        (isOnlyReceivedFrom(run.program.code, instr.channel) ||
          (on?.kind === "channels" &&
            on.arms.every(({ channel }) => channel && (isForProcess(channel) || isMainsOwn(channel)))));
  if (!isPointless) return false;
  const isOwn = ({ spawn }: Goroutine): boolean => spawn !== undefined && (spawn.parent === g || isOwn(spawn.parent));
  const hasHandedOver =
    on?.kind === "channels" &&
    (run.events.some((event) => event.goroutine === g && event.unseen === "call") ||
      callsOtherPackage(run.program.code, instr.block.func));
  return (
    hasHandedOver || run.goroutines.some((other) => other.status !== "finished" && !stuck.has(other) && isOwn(other))
  );
}

/** What that package has started may be out of the run's sight. */
const callsOtherPackage = (code: Code, { instrs }: Func): boolean =>
  instrs.some((instr) => {
    const target = instr.op === "call" ? code.targetOf(instr) : undefined;
    return target !== undefined && !code.isReviewed(target);
  });

function isOnlyReceivedFrom(code: Code, channel: Instr): boolean {
  if (channel.op !== "load")
    return (
      channel.op === "constant" ||
      channel.op === "zero" ||
      channel.op === "convert" ||
      (channel.op === "call" && channel.name === "make")
    );
  const mentions =
    channel.place.kind === "variable" && channel.place.variable.role !== "param"
      ? code.mentionsOf(channel.place.variable)
      : undefined;
  const isFresh = (mention: Instr): boolean =>
    mention.op === "declare" &&
    (mention.value.op === "zero" || (mention.value.op === "call" && mention.value.name === "make"));
  return (
    mentions?.every(
      (mention) => isFresh(mention) || (mention.op === "load" && usersOf(mention).every(({ op }) => op === "receive")),
    ) ?? false
  );
}

/** A mutex is nearly always released by whoever took it. These are the signs that this one may not be. */
function mayBeHandedOver(holder: Goroutine, { cell, instr }: HeldLock): boolean {
  const { code } = holder.run.program;
  const events = holder.run.events.filter(({ goroutine }) => goroutine === holder);
  const since = events.findLastIndex((event) => event.instr === instr && event.objects.includes(cell));
  const isAround = (object: object): boolean => object instanceof Cell && object.root === cell.root;
  if (
    events.slice(since).some(({ unseen, objects }) => unseen === "gap" || (unseen === "call" && objects.some(isAround)))
  )
    return true;
  const released = loneUnlocksIn(code);
  return !code.isReviewed(instr.node) || released.has(undefined) || released.has(keyOfLock(instr));
}

/** The field or package-level variable. Any other name may stand for any mutex. */
function keyOfLock(use: Instr): unknown {
  const receiver = use.op === "call" || use.op === "methodValue" ? use.receiver : undefined;
  const isPointerVariable = receiver?.op === "load" && receiver.place.kind === "variable";
  return receiver && !isPointerVariable ? subjectOf(receiver).key : undefined;
}

/** The mutexes that some function unlocks without having locked them. */
const loneUnlocksIn = oncePer((code: Code): Set<unknown> => {
  const isDeferred = (func: Func): boolean =>
    func.parent?.instrs.some(
      (instr) => instr.op === "call" && instr.mode === "defer" && code.targetOf(instr) === func,
    ) ?? false;
  const locksBefore = (unlock: Instr, func: Func): boolean =>
    func.instrs.some(
      (other) =>
        effectOf(other).lock?.acquires && other.node.pos < unlock.node.pos && keyOfLock(other) === keyOfLock(unlock),
    ) ||
    (func.parent !== undefined && isDeferred(func) && locksBefore(unlock, func.parent));
  const lone = code
    .all("call")
    .filter(
      (call) => effectOf(call).lock?.acquires === false && (call.mode === "go" || !locksBefore(call, call.block.func)),
    );
  const values = code.all("methodValue").filter(({ method }) => /^R?Unlock$/.test(method.name));
  return new Set([...lone, ...values].map(keyOfLock));
});
