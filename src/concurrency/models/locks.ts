import { libraryType, pointerTo, type Type } from "../../go/index.js";
import {
  Aggregate,
  block,
  Boxed,
  calling,
  Cell,
  choose,
  contends,
  contendsIfExact,
  join,
  lastResortFor,
  logEvent,
  NativeFunc,
  NEVER,
  noteFault,
  overtake,
  ownMethod,
  PAUSE,
  pointee,
  resolve,
  settle,
  TaskFrame,
  Unknown,
  waitUntil,
  Wakeup,
  zeroOf,
  type Clock,
  type Goroutine,
  type HeldLock,
  type Step,
  type Task,
  type Value,
} from "../machine/index.js";
import { mayEnd } from "./context.js";
import { onCell, resultType, type Model, type Models } from "./model.js";

class LockState {
  isLocked = false;
  readers = 0;
  /** New readers wait behind these. */
  waitingWriters = 0;
  /** A reader learns only of writers. A writer learns of both. */
  written: Clock = NEVER;
  read: Clock = NEVER;
}

function* lock(g: Goroutine, cell: Cell, shared: boolean, tries: boolean): Step<boolean> {
  if (contends(g)) yield PAUSE;
  const state = cell.stateOf(LockState);
  const isFree = (): boolean => !state.isLocked && (shared ? state.waitingWriters : state.readers) === 0;
  if (tries && !isFree()) return false;
  if (!isFree()) {
    state.waitingWriters += Number(!shared);
    yield* block(g, { kind: "lock", cell, shared }, isFree);
    state.waitingWriters -= Number(!shared);
  }
  if (shared) state.readers++;
  else state.isLocked = true;
  g.acquire(shared ? state.written : join(state.written, state.read));
  g.locks = [...g.locks, { cell, shared, instr: g.instr, frame: g.frame }];
  logEvent(g, "Lock", "waits", [cell]);
  return true;
}

function unlock(g: Goroutine, cell: Cell, shared: boolean): null {
  const state = cell.stateOf(LockState);
  const { script, goroutines } = g.run;
  // One from outside may have been locked before we came.
  const isWrong = shared
    ? state.readers === 0 && (state.isLocked || !cell.root.isForeign)
    : !state.isLocked && (state.readers > 0 || !cell.root.isForeign);
  if (script && isWrong) {
    noteFault(g, { kind: "unlock", cell, shared });
    g.status = "halted";
    return null;
  }
  const clock = logEvent(g, "Unlock", "signals", [cell]);
  if (shared) [state.readers, state.read] = [Math.max(0, state.readers - 1), join(state.read, clock)];
  else [state.isLocked, state.written] = [false, join(state.written, clock)];
  const isThis = (held: HeldLock): boolean => held.cell === cell;
  const holder = g.locks.some(isThis) ? g : script && goroutines.find(({ locks }) => locks.some(isThis));
  if (holder) holder.locks = holder.locks.toSpliced(holder.locks.findLastIndex(isThis), 1);
  return null;
}

/** Also the dynamic type that we give to what `RLocker` returns. */
const lockerType = (): Type => libraryType("sync.Locker");

/** `Lock` or `Unlock` of a `sync.Locker`, which may be ours, a mutex, or unknown. */
function* useLocker(g: Goroutine, locker: Value, acquires: boolean): Task {
  const held = resolve(locker);
  const shared = held instanceof Boxed && held.type === lockerType();
  const method = shared ? undefined : ownMethod(g, held, acquires ? "Lock" : "Unlock");
  if (method !== undefined) return yield calling(method);
  const cell =
    held instanceof Unknown
      ? (held.insides ??= pointee(g, new Unknown(lockerType()), pointerTo(lockerType())))
      : held instanceof Boxed
        ? held.value
        : undefined;
  if (!(cell instanceof Cell)) return null;
  return acquires ? yield* lock(g, cell, shared, false) : unlock(g, cell, shared);
}

class CondState {
  waiters: { isWoken: boolean; clock: Clock }[] = [];
}

function* condWait(g: Goroutine, cell: Cell): Task {
  if (contendsIfExact(g)) yield PAUSE;
  const locker = cell.child("L", lockerType()).get();
  const waiter = { isWoken: false, clock: NEVER };
  cell.stateOf(CondState).waiters.push(waiter);
  yield* useLocker(g, locker, false);
  const woken = yield waitUntil(
    { kind: "cond", cell },
    () => waiter.isWoken,
    cell.root.isForeign && !g.run.script ? Wakeup.outsideWorld : lastResortFor(g),
  );
  if (woken !== true && !cell.root.isForeign) overtake(g, () => true);
  waiter.isWoken = true;
  g.acquire(waiter.clock);
  return yield* useLocker(g, locker, true);
}

/** Wakes those that wait on a `Cond`, though nobody has signalled it. */
export function wakeSpuriously(cond: Cell): void {
  for (const waiter of cond.stateOf(CondState).waiters) waiter.isWoken = true;
}

const wake = (count: number): Model =>
  onCell(function* (g, cell) {
    if (contendsIfExact(g)) yield PAUSE;
    const state = cell.stateOf(CondState);
    const clock = logEvent(g, "Signal", "signals", [cell]);
    state.waiters = state.waiters.filter((waiter) => !waiter.isWoken);
    for (const waiter of state.waiters.splice(0, count)) Object.assign(waiter, { isWoken: true, clock });
    return null;
  });

class OnceState {
  phase: "new" | "running" | "done" = "new";
  clock: Clock = NEVER;
  result: Value = null;
  runner = 0;
}

function* once(g: Goroutine, state: OnceState, body: Value): Task {
  if (contends(g)) yield PAUSE;
  if (state.phase === "new") {
    [state.phase, state.runner] = ["running", g.id];
    const finish = (): void => {
      [state.phase, state.clock] = ["done", logEvent(g, "Once", "signals", [])];
    };
    const frame = g.stack.at(-1);
    if (frame instanceof TaskFrame) frame.onUnwind = finish;
    state.result = yield calling(body);
    finish();
  }
  yield* block(g, { kind: "once", runner: state.runner }, () => state.phase === "done");
  g.acquire(state.clock);
  return state.result;
}

const onceFunc: Model = (_, { args: [body = null] }) => {
  const state = new OnceState();
  return new NativeFunc((g) => once(g, state, body), [body]);
};

class SemaphoreState {
  size = 2;
  used = 0;
  clock: Clock = NEVER;
}

function* acquireWeight(g: Goroutine, cell: Cell, weight: Value, context?: Value): Task {
  const tries = context === undefined;
  if (contends(g)) yield PAUSE;
  const state = cell.stateOf(SemaphoreState);
  const amount = choose(weight, state.size);
  const hasRoom = (): boolean => state.used + amount <= state.size;
  if (tries && !hasRoom()) return false;
  // Nothing is said of a wait that its context may end.
  yield* block(g, tries || mayEnd(context) ? { kind: "others" } : { kind: "semaphore", cell }, hasRoom);
  state.used += amount;
  g.acquire(state.clock);
  if (amount < state.size) g.observeAdHocSync("semaphore");
  return tries ? true : null;
}

const mutexMethods = (type: string): Models => ({
  [`${type}.Lock`]: onCell((g, cell) => lock(g, cell, false, false)),
  [`${type}.TryLock`]: onCell((g, cell) => lock(g, cell, false, true)),
  [`${type}.Unlock`]: onCell((g, cell) => unlock(g, cell, false)),
});

const SEMAPHORE = "golang.org/x/sync/semaphore";

export const LOCK_MODELS: Models = {
  ...mutexMethods("sync.Mutex"),
  ...mutexMethods("sync.RWMutex"),
  "sync.RWMutex.RLock": onCell((g, cell) => lock(g, cell, true, false)),
  "sync.RWMutex.TryRLock": onCell((g, cell) => lock(g, cell, true, true)),
  "sync.RWMutex.RUnlock": onCell((g, cell) => unlock(g, cell, true)),
  "sync.RWMutex.RLocker": onCell((_, cell) => new Boxed(lockerType(), cell)),
  "sync.Locker.Lock": (g, { receiver = null }) => useLocker(g, receiver, true),
  "sync.Locker.Unlock": (g, { receiver = null }) => useLocker(g, receiver, false),

  "sync.NewCond": (g, { args: [locker = null] }) => {
    const type = libraryType("sync.Cond");
    return new Cell(type, new Aggregate(type, new Map([["L", locker]]), "zero"), g.instr);
  },
  "sync.Cond.Wait": onCell(condWait),
  "sync.Cond.Signal": wake(1),
  "sync.Cond.Broadcast": wake(Infinity),

  "sync.Once.Do": onCell((g, cell, { args: [body = null] }) => once(g, cell.stateOf(OnceState), body)),
  "sync.OnceFunc": onceFunc,
  "sync.OnceValue": onceFunc,
  "sync.OnceValues": onceFunc,

  [`${SEMAPHORE}.NewWeighted`]: (g, call) => {
    const type = resultType(g, call);
    const cell = new Cell(type.kind === "pointer" ? type.element : type, zeroOf(type), g.instr);
    cell.stateOf(SemaphoreState).size = settle(g, call.args[0] ?? null, 2);
    return cell;
  },
  [`${SEMAPHORE}.Weighted.Acquire`]: onCell((g, cell, { args }) =>
    acquireWeight(g, cell, args[1] ?? 1, args[0] ?? null),
  ),
  [`${SEMAPHORE}.Weighted.TryAcquire`]: onCell((g, cell, { args }) => acquireWeight(g, cell, args[0] ?? 1)),
  [`${SEMAPHORE}.Weighted.Release`]: onCell((g, cell, { args }) => {
    const state = cell.stateOf(SemaphoreState);
    state.used -= choose(args[0] ?? 1, 1);
    state.clock = join(state.clock, logEvent(g, "Unlock", "signals", [cell]));
    return null;
  }),
};
