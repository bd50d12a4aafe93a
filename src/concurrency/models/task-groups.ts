// Libraries that run a caller's functions for it: pools of goroutines, shared calls, and conditions that are polled.
import type { Effect } from "../../flow/index.js";
import { BOOL } from "../../go/index.js";
import {
  afterSpawn,
  block,
  Cell,
  Closure,
  escape,
  keyOf,
  logEvent,
  NEVER,
  outwaitAll,
  overtake,
  resolve,
  spawn,
  Tuple,
  unknownOf,
  waitForOthers,
  waitUntil,
  Wakeup,
  type Clock,
  type Goroutine,
  type LibraryCall,
  type Step,
  type Task,
  type Value,
} from "../machine/index.js";
import { callBack, entryOf, joinAll, SerialExecutor } from "./background.js";
import { identityOf, unknownResult } from "./model.js";

interface Flight {
  leader: Goroutine;
  result: Value | undefined;
  clock: Clock;
}

class Group {
  readonly goroutines: Goroutine[] = [];
  /** Set if it runs one task at a time. */
  tasks: SerialExecutor | undefined = undefined;
  readonly results = new SerialExecutor();
  /** The latest for each key. */
  readonly flights = new Map<unknown, Flight>();
}

class Groups {
  readonly all = new Map<unknown, Group>();
}

const groupOf = (g: Goroutine, { receiver = null, receiverType }: LibraryCall): Group =>
  entryOf(g.run.stateOf(Groups).all, identityOf(receiver, receiverType), () => new Group());

export function setLimit(g: Goroutine, call: LibraryCall, { limitAt = 0 }: Effect): void {
  if (resolve(call.args[limitAt] ?? null) === 1) groupOf(g, call).tasks = new SerialExecutor();
}

export function* startTask(g: Goroutine, call: LibraryCall, { runsResultsInTurn }: Effect): Step {
  const group = groupOf(g, call);
  const task = call.args.at(-1) ?? null;
  const child = spawn(g, "callback", function* (runner) {
    const result = resolve(yield* (group.tasks ?? new SerialExecutor()).run(runner, () => callBack(task)));
    return runsResultsInTurn && result instanceof Closure
      ? yield* group.results.run(runner, () => callBack(result))
      : null;
  });
  if (child) group.goroutines.push(child);
  else escape(g, task);
  yield* afterSpawn(g) ?? [];
}

export function* waitForTasks(g: Goroutine, call: LibraryCall): Step {
  const { goroutines } = groupOf(g, call);
  const cell = identityOf(call.receiver ?? null, call.receiverType);
  const count = (): number => goroutines.filter(({ status }) => status !== "finished").length;
  if (g.run.script && cell instanceof Cell) yield* block(g, { kind: "wait-group", cell, count }, () => count() === 0);
  yield* joinAll(g, goroutines);
}

/** Keys that we do not know are taken to be one, except in a run where requests say different things. */
function flightKey(g: Goroutine, written: Value): unknown {
  const key = keyOf(written);
  if (typeof key === "string" || g.spawn?.how !== "handler") return typeof key === "string" ? key : undefined;
  g.run.choices.coverage.hasSharedChoice = true;
  return g.run.choices.style === "mixed" ? key : undefined;
}

export function* shareCall(g: Goroutine, call: LibraryCall): Task {
  const { flights } = groupOf(g, call);
  const [written = null, body = null] = call.args;
  const key = flightKey(g, written);
  let flight = flights.get(key);
  // As with a `Once`, a call with the same key from inside the function waits for itself.
  if (g.run.script && typeof key === "string" && flight?.leader === g && flight.result === undefined)
    yield waitUntil({ kind: "once", runner: g.id }, () => false, Wakeup.forever);
  if (!flight || flight.result !== undefined || flight.leader === g) {
    g.acquire(flight?.clock ?? NEVER);
    flights.set(key, (flight = { leader: g, result: undefined, clock: NEVER }));
    const result = yield* callBack(body);
    // The others get their chance to join it.
    if (g.run.goroutines.length > 1) yield waitForOthers(g.run.now + 1);
    [flight.result, flight.clock] = [result, g.release()];
  } else {
    const joined = flight;
    const hasLanded = yield waitUntil({ kind: "others" }, () => joined.result !== undefined, Wakeup.skippedWork);
    if (hasLanded !== true) overtake(g, (other) => other === joined.leader);
    g.acquire(joined.clock);
  }
  return flight.result instanceof Tuple
    ? new Tuple([...flight.result.values, unknownOf(BOOL)])
    : unknownResult(g, call);
}

/** The test goes on only once the condition holds. If we never see it hold, what the others do must have made it. */
export function* poll(g: Goroutine, call: LibraryCall): Step {
  const condition = call.args.map(resolve).find((arg) => arg instanceof Closure);
  for (const wakeup of condition ? [g.run.now + 2, Wakeup.outsideWorld * 1.01, undefined] : []) {
    if (resolve(yield* callBack(condition ?? null)) === true) return;
    if (wakeup !== undefined) yield waitForOthers(wakeup);
  }
  yield* outwaitAll(g);
  logEvent(g, call.name, "waits", [], "call");
}
