import type { Variable } from "../../go/index.js";
import type { Block, CallInstr, Func, Instr, Loop } from "../ir/ir.js";
import type { Cell } from "./cell.js";
import { advance, join, type Clock } from "./clock.js";
import type { LoopState } from "./loops.js";
import type { Run } from "./run.js";
import type { Value } from "./values.js";

/** A model, or any other operation that may call or wait. It yields what it needs and is resumed with the answer. */
export type Task = Generator<Request, Value, Value>;

export const isTask = (result: Value | Task | undefined): result is Task =>
  typeof result === "object" && result !== null && "next" in result;

export type Request =
  | { kind: "call"; callee: Value; args: Value[] }
  /** The task has put something on the stack itself, and goes on when that is done. */
  | { kind: "nested" }
  /** Lets the schedule switch to another goroutine. */
  | { kind: "pause" }
  | Wait;

/** Answered with true once `ready`, or with false when nothing else can run and its `fallback` is the lowest. */
export interface Wait {
  kind: "wait";
  ready: () => boolean;
  fallback: () => number;
}

/** Fallbacks below these are moments on the run's own clock, in nanoseconds. */
export const Patience = {
  nextTurn: 1e19,
  outsideWorld: 2e19,
  longTimeout: 3e19,
  skippedIterations: 3.9e19,
  skippedWork: 4e19,
  lastResort: 5e19,
  forever: Infinity,
} as const;

export const PAUSE: Request = { kind: "pause" };

export const waitUntil = (ready: () => boolean, fallback: number): Wait => ({
  kind: "wait",
  ready,
  fallback: () => fallback,
});

export const waitForOthers = (fallback: number): Wait => waitUntil(() => false, fallback);

export const calling = (callee: Value, ...args: Value[]): Request => ({ kind: "call", callee, args });

export class Frame {
  readonly values: (Value | undefined)[];
  readonly cells = new Map<Variable, Cell>();
  block: Block | undefined;
  next = 0;
  deferred: { call: CallInstr; run: (g: Goroutine) => Task }[] | undefined;
  loops: Map<Loop, LoopState> | undefined;
  /** It sets up a package-level variable, which really happens before anything else. */
  isInitializer = false;
  /** The deferred call that it, or a caller of it, is running. */
  deferredBy: CallInstr | undefined;

  constructor(
    readonly func: Func,
    readonly receiver: Value | undefined,
    readonly args: readonly Value[],
    readonly captured: ReadonlyMap<Variable, Cell> | undefined,
    readonly caller: Frame | undefined,
    readonly call: Instr | undefined,
  ) {
    this.values = new Array<Value | undefined>(func.instrs.length);
    this.block = func.blocks[0];
  }

  valueOf(instr: Instr): Value {
    return this.values[instr.id] ?? null;
  }
}

export class TaskFrame {
  constructor(
    readonly task: Task,
    readonly frame: Frame | undefined,
    readonly instr: Instr,
  ) {}
}

export interface HeldLock {
  cell: Cell;
  shared: boolean;
  /** The call that took it. */
  instr: Instr;
}

/** Something that people take for synchronisation, and that is not. */
export interface FalseComfort {
  kind: "sleep" | "timeout" | "buffered-send" | "signal" | "semaphore" | "done";
  instr: Instr;
  /** The goroutines that existed by then. It cannot have been meant for a later one. */
  audience: number;
}

export interface Spawn {
  /** `probe` stands for a caller that was not pasted. */
  how: "go" | "callback" | "handler" | "subtest" | "probe";
  instr: Instr;
  parent: Goroutine;
}

export class Goroutine {
  readonly stack: (Frame | TaskFrame)[] = [];
  clock: Clock;
  readonly birth: Clock;
  /** The function and instruction that it is executing, also while a model runs on their behalf. */
  frame: Frame | undefined;
  instr: Instr;
  /** The answer for the top of the stack, from a call that returned or a wait that ended. */
  answer: Value | undefined;
  waiting: Wait | undefined;
  /** A `halted` goroutine never runs again, as if the scheduler had forgotten it. */
  status: "live" | "finished" | "halted" = "live";
  locks: readonly HeldLock[] = [];
  comfort: FalseComfort | undefined;
  panic: { value: Value } | undefined;
  /** Messages that it has received. A ticker's do not count, since they never end. */
  received = 0;
  /** Operations of any kind that involve other goroutines or the passing of time. */
  contacts = 0;
  /** It is in a loop that has used up its free turns. */
  isIdling = false;
  hasTicked = false;
  /** How many goroutines like it the loops around its `go` statement make. */
  multiplicity = 1;
  /** Which route a request takes, for an HTTP handler. */
  route = 0;

  constructor(
    readonly run: Run,
    readonly id: number,
    start: Instr,
    readonly spawn: Spawn | undefined,
  ) {
    this.instr = start;
    this.clock = this.birth = advance(spawn?.parent.release() ?? [], id);
  }

  /** What another goroutine learns by synchronising with this one now. */
  release(): Clock {
    const { clock } = this;
    this.contacts++;
    this.clock = advance(clock, this.id);
    return clock;
  }

  acquire(clock: Clock): void {
    this.clock = join(this.clock, clock);
  }

  takeComfort(kind: FalseComfort["kind"]): void {
    this.comfort = { kind, instr: this.instr, audience: this.run.goroutines.length };
  }
}
