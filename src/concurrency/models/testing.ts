import { libraryType, pointerTo, UNKNOWN } from "../../go/index.js";
import {
  block,
  calling,
  Cell,
  foreignCell,
  NEVER,
  outwaitAll,
  overtake,
  pointee,
  spawn,
  unknownOf,
  unwind,
  waitForOthers,
  waitUntil,
  Wakeup,
  type Clock,
  type Goroutine,
  type Step,
  type Task,
  type Value,
} from "../machine/index.js";
import { cancel, deriveContext } from "./context.js";
import type { Models } from "./model.js";

class TestState {
  parent: TestState | undefined = undefined;
  /** Called `Parallel`, and so lets its parent go on. */
  pausedAt: Clock | undefined = undefined;
  /** Its function has returned, which starts its parallel subtests. */
  returnedAt: Clock | undefined = undefined;
  finishedAt: Clock | undefined = undefined;
  readonly subtests: TestState[] = [];
  readonly contexts: Value[] = [];
  readonly cleanups: Value[] = [];
}

/** Most methods of `*testing.T` belong to a struct that it embeds. */
const testOf = (g: Goroutine, t: Value | undefined): TestState =>
  pointee(g, t ?? null, pointerTo(UNKNOWN))?.root.stateOf(TestState) ?? new TestState();

/** What the testing package does once a test's function has returned. */
export function* finishTest(g: Goroutine, t: Value): Step {
  const test = testOf(g, t);
  test.returnedAt = g.release();
  const isDone = (): boolean => test.subtests.every((subtest) => subtest.finishedAt);
  if (test.cleanups.length > 0 || test.parent) yield* block(g, { kind: "test" }, isDone);
  for (const subtest of test.subtests) g.acquire(subtest.finishedAt ?? NEVER);
  for (const context of test.contexts) cancel(g, context);
  for (const cleanup of test.cleanups.toReversed()) yield calling(cleanup);
  test.finishedAt = g.release();
}

function* runSubtest(g: Goroutine, parent: TestState, body: Value, type: string): Task {
  const t = foreignCell(libraryType(type), unknownOf(libraryType(type)), g.instr);
  const test = t.stateOf(TestState);
  test.parent = parent;
  const child = spawn(g, "subtest", function* (runner) {
    yield calling(body, t);
    yield* finishTest(runner, t);
    return null;
  });
  if (!child) return true;
  // A subtest that fails or is skipped lets its parent go on, too.
  const hasReturned = (): boolean => (test.finishedAt ?? test.pausedAt) !== undefined;
  if ((yield waitUntil({ kind: "test" }, hasReturned, Wakeup.lastResort - 1e18 - g.id * 1e16)) !== true) {
    overtake(g, (other) => other.id >= child.id);
    g.acquire(child.clock);
  } else if (test.pausedAt) parent.subtests.push(test);
  g.acquire(test.finishedAt ?? test.pausedAt ?? NEVER);
  return true;
}

export const TESTING_MODELS: Models = {
  "testing.T.Run": (g, { receiver, args: [, body = null] }) => runSubtest(g, testOf(g, receiver), body, "testing.T"),
  "testing.B.Run": (g, { receiver, args: [, body = null] }) => runSubtest(g, testOf(g, receiver), body, "testing.B"),
  "testing.T.Parallel": function* (g, { receiver }) {
    const test = testOf(g, receiver);
    const { parent } = test;
    g.run.program.reached.add(g.instr);
    if (!parent) return null;
    test.pausedAt = g.release();
    yield waitUntil({ kind: "parent-test" }, () => parent.returnedAt !== undefined, Wakeup.forever);
    g.acquire(parent.returnedAt ?? NEVER);
    return null;
  },
  "testing.common.Context": (g, { receiver }) => {
    const context = deriveContext(g, null, true, pointee(g, receiver ?? null, pointerTo(UNKNOWN))?.root);
    testOf(g, receiver).contexts.push(context);
    return context;
  },
  "testing.common.Cleanup": (g, { receiver, args: [cleanup = null] }) => {
    testOf(g, receiver).cleanups.push(cleanup);
    return null;
  },
  "testing.B.RunParallel": function* (g, { args: [body = null] }) {
    const type = libraryType("testing.PB");
    const workers = [0, 1].flatMap(
      () =>
        spawn(g, "callback", function* () {
          return yield calling(body, new Cell(type, unknownOf(type), type));
        }) ?? [],
    );
    yield* block(g, { kind: "test" }, () => workers.every(({ status }) => status === "finished"));
    for (const worker of workers) g.acquire(worker.clock);
    return null;
  },
  "testing/synctest.Test": function* (g, { args: [t, body = null] }) {
    yield* runSubtest(g, testOf(g, t), body, "testing.T");
    yield waitForOthers(Wakeup.skippedWork);
    return yield* outwaitAll(g);
  },
  "testing/synctest.Wait": outwaitAll,
  "runtime.Goexit": (g) => {
    unwind(g, true);
    return null;
  },
};
