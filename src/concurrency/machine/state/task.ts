// How an operation that may call or wait talks to the scheduler.
import type { Cell } from "../memory/cell.js";
import type { Channel } from "../memory/channel.js";
import type { Value } from "../memory/values.js";

/** A model, or any other operation that may call or wait. It yields what it needs and is resumed with the answer. */
export type Task = Generator<Request, Value, Value>;

/** A part of a task. */
export type Step<T = void> = Generator<Request, T, Value>;

/** What all generators inherit from. Each has a layout of its own, so looking for `next` on one is slow. */
const GENERATOR = Object.getPrototypeOf(after.prototype) as Task;

export const isTask = (result: Value | Task | undefined): result is Task =>
  typeof result === "object" && result !== null && Object.prototype.isPrototypeOf.call(GENERATOR, result);

export const advanceTask = (task: Task, answer: Value): IteratorResult<Request, Value> =>
  GENERATOR.next.call(task, answer);

// V8 gives each generator function that is made at run time a hidden class of its own, which slows all tasks down. Common
// operations use these two instead.

/** Makes a request, and then computes its result. */
export function* after(request: Request, finish: () => Value): Task {
  yield request;
  return finish();
}

/** Calls what `find` gives when the task begins, unless that is nothing. */
export function* callLater(find: () => Value | undefined, args: Value[]): Task {
  const callee = find();
  return callee === undefined ? null : yield { kind: "call", callee, args };
}

export type Request =
  | { kind: "call"; callee: Value; args: Value[] }
  /** The task has put something on the stack itself, and goes on when that is done. */
  | { kind: "nested" }
  /** Lets the schedule switch to another goroutine. */
  | { kind: "pause" }
  | Wait;

/** One channel operation of a `select`, or a lone one. */
export interface Arm {
  /** Absent for a nil channel, which is never ready. */
  channel: Channel | undefined;
  sent: Value | undefined;
}

/** What a goroutine is waiting for. */
export type Awaited =
  | { kind: "channels"; arms: readonly Arm[] }
  | { kind: "lock"; cell: Cell; shared: boolean }
  | { kind: "wait-group"; cell: Cell; count: () => number }
  | { kind: "cond" | "semaphore"; cell: Cell }
  | { kind: "once"; /** The id of the goroutine that is running it. */ runner: number }
  /** A sleep or a timer; a server's shutdown; a test's subtests, or its parent; other goroutines, to have their chance first. */
  | { kind: "time" | "server" | "test" | "parent-test" | "others" };

/** Answered with true once `ready`, or with false when nothing else can run and its `wakeup` is the lowest. */
export interface Wait {
  kind: "wait";
  on: Awaited;
  ready: () => boolean;
  wakeup: () => number;
}

/**
 * The order in which waits end when every goroutine is waiting. Lower numbers are moments on the run's own clock, in
 * nanoseconds.
 */
export const Wakeup = {
  nextPoll: 1e19,
  outsideWorld: 2e19,
  longTimeout: 3e19,
  skippedIterations: 3.9e19,
  skippedWork: 4e19,
  /** Nothing that we saw can end the wait. It is ended all the same, so that the code after it is looked at. */
  lastResort: 5e19,
  forever: Infinity,
} as const;

export const PAUSE: Request = { kind: "pause" };

export const waitUntil = (on: Awaited, ready: () => boolean, wakeup: number): Wait => ({
  kind: "wait",
  on,
  ready,
  wakeup: () => wakeup,
});

export const waitForOthers = (wakeup: number): Wait =>
  waitUntil({ kind: wakeup < Wakeup.nextPoll ? "time" : "others" }, () => false, wakeup);

export const calling = (callee: Value, ...args: Value[]): Request => ({ kind: "call", callee, args });
