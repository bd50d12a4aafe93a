// A goroutine that waits on a `Cond` has lost a wake-up if it would go on, were it only woken.
import { coreType, isExported, libraryName, pointee, type Type } from "../../go/index.js";
import { calleeName, effectOf, type Func, type Instr } from "../../flow/index.js";
import { waitForOthers, Wakeup, type Goroutine, type Step } from "../machine/index.js";
import { wakeSpuriously } from "../models/locks.js";

type Test = (instr: Instr) => boolean;

const waitsOnCond: Test = (instr) => calleeName(instr) === "sync.Cond.Wait";
const signals: Test = (instr) => calleeName(instr) === "sync.Cond.Signal";
const broadcasts: Test = (instr) => calleeName(instr) === "sync.Cond.Broadcast";
const changesField: Test = (instr) =>
  instr.op === "mapStore" ||
  (instr.op === "store" && instr.place.kind === "field") ||
  effectOf(instr).atomic !== undefined;

/** A method that waits on a `Cond`, beside one that changes the value and may not wake all whom that concerns. */
export function waitersBesideChanges<Operation extends { method: Func; closes: boolean }>(
  type: Type,
  operations: readonly Operation[],
  does: (test: Test, operation: Operation) => boolean,
): Operation[][] {
  const waiters = operations.filter((each) => does(waitsOnCond, each));
  // With a method that only wakes, that is left to the caller.
  const onlyWakes = (each: Operation): boolean =>
    (does(signals, each) || does(broadcasts, each)) && !does(changesField, each);
  if (waiters.length === 0 || operations.some(onlyWakes)) return [];
  const isPublic = type.kind === "named" && isExported(type.name);
  const struct = coreType(type);
  // With several, it may wake the wrong one.
  const hasSeveral =
    struct.kind === "struct" &&
    struct.fields.filter((field) => libraryName(pointee(field.type)) === "sync.Cond").length > 1;
  const changes = operations.filter((each) => does(changesField, each) && (hasSeveral || !does(broadcasts, each)));
  return waiters.flatMap((waiter) =>
    changes.flatMap((change) => {
      if (change === waiter) return [];
      if (hasSeveral || !does(signals, change)) return [[waiter, change]];
      // One `Signal` is too few for news such as that it is closed.
      const isNews = change.method.info?.params.length === 0 && !waiters.includes(change);
      return isPublic && isNews ? [[waiter, waiter, { ...change, closes: true }]] : [];
    }),
  );
}

export class LostWakeups {
  /** The calls of `Wait`. */
  readonly sites = new Set<Instr>();
}

/** Once all else is over, wakes the waiters, and notes those whose functions then return. */
export function* wakeWaiters(g: Goroutine): Step {
  const { run } = g;
  yield waitForOthers(Wakeup.longTimeout);
  const woken = run.goroutines.flatMap(({ waiting, frame, instr }) => {
    if (waiting?.on.kind !== "cond") return [];
    wakeSpuriously(waiting.on.cell);
    return [{ frame, instr }];
  });
  const since = run.steps;
  yield waitForOthers(Wakeup.longTimeout);
  if ([...(run.script?.guesses.values() ?? [])].some(({ step }) => step >= since)) return;
  for (const { frame, instr } of woken) if (frame?.exit) run.stateOf(LostWakeups).sites.add(instr);
}
