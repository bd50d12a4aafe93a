// Goroutines that wait for ever, and the panics of misused channels and locks, as plain facts about the code.
import type { Instr } from "../../flow/index.js";
import type { Node } from "../../go/index.js";
import type { Spawn } from "../machine/index.js";

/** An instruction, as one goroutine came to it. */
export interface Position {
  instr: Instr;
  /** The calls that led to it in its goroutine, outermost first. */
  calls: Instr[];
}

export interface Actor extends Position {
  /** Absent for the entry point's own goroutine. */
  spawn: { how: Spawn["how"]; instr: Instr } | undefined;
}

/** The call that took a lock. */
export interface TakenLock extends Position {
  shared: boolean;
}

/** One operation of a `select`, or a lone one. */
export interface ChannelWait {
  sends: boolean;
  /** `timer` is a timer or ticker that was stopped or has fired, and `context` is the `Done` of one. */
  channel: "nil" | "plain" | "timer" | "context" | "pipe";
  capacity: number;
  /** The call that made it. */
  made: Instr | undefined;
  /** The messages that have been sent on it. */
  messages: number;
  /** The goroutines that sent them, or are waiting to, each at its latest send. */
  senders: Actor[];
}

export type Need =
  | { kind: "lock"; shared: boolean }
  /** `polled` is the first of these among the arms of a `select`, where its other arms keep a loop going round. */
  | { kind: "channels"; arms: ChannelWait[]; polled?: number | undefined }
  /** `adds` and `dones` are the calls that have run, once each. */
  | { kind: "wait-group"; count: number; adds: Instr[]; dones: Instr[] }
  /** `missed` is a signal that came when nobody was waiting. */
  | { kind: "cond"; missed: Instr | undefined }
  /** A parallel subtest goes on only when its parent's function has returned. */
  | { kind: "once" | "semaphore" | "parent-test" };

/** A goroutine that waits for ever, at `instr`. */
export interface Party extends Actor {
  needs: Need;
  /** What it holds while it waits. */
  locks: TakenLock[];
  /**
   * The party that could end its wait, if it were not waiting too. For a lock that is the holder, which may be itself,
   * or the writer that a reader must let go first.
   */
  waitsFor: Party | undefined;
  /** For a lock: the call that took it. Absent where a reader waits only for a waiting writer. */
  blockedBy: TakenLock | undefined;
}

/** A function that could have ended the wait, at the `return` by which it left. */
export interface Departure extends Actor {
  /** It was all that its goroutine had to do. */
  endsGoroutine: boolean;
  /** The arm that its `select` took instead of the one that was needed. */
  arm: Node | undefined;
}

export interface Hang {
  /** In a `leak` the program goes on without the goroutines. */
  kind: "deadlock" | "leak";
  /** The first is where the mistake shows best. Goroutines that wait alike are listed once. */
  parties: [Party, ...Party[]];
  departures: Departure[];
  /** The lock that the first party needs was left held, by a function that returned or a loop that came round. */
  abandoned: { lock: TakenLock; exit: Instr | undefined } | undefined;
  /** The variables and allocations that the parties wait on, and others that were used in their stead. */
  objects: unknown[];
}

export interface ClosedChannel {
  /** The send or the second `close`. */
  use: Actor;
  sends: boolean;
  /** The arm, if the send is one of a `select`. */
  arm: Node | undefined;
  close: Actor;
  isSameGoroutine: boolean;
}

/** An unlock that ends the program. */
export interface BadUnlock {
  unlock: Actor;
  shared: boolean;
  /** The lock is held, but in the other way. */
  held: TakenLock | undefined;
}

export interface NegativeCounter {
  done: Actor;
  adds: Instr[];
  /** The variable or allocation that holds the `WaitGroup`. */
  holder: unknown;
}

/** A goroutine that has yet to print when `main` returns. */
export interface Unwaited {
  spawn: Instr;
  output: Instr;
  exit: Instr;
  /** It had printed before, so only the end of its work is lost. */
  hasBegun: boolean;
  /** Given the time, it and all like it would come to an end. */
  canFinish: boolean;
}

/** A function that does not unlock what it locks, or unlocks what it does not hold. */
export interface LockImbalance {
  kind: "returns-locked" | "loops-locked" | "defers-in-loop" | "unlocks-twice" | "wrong-unlock" | "wrong-mutex";
  lock: Instr;
  /** The `return`, the jump that goes round the loop, or the unlock. */
  at: Instr;
  /** The unlock that other paths reach, or that came first. */
  unlock: Instr | undefined;
}
