import type { Variable } from "../../go/index.js";
import type { Instr } from "../ir/ir.js";
import type { Cell } from "./cell.js";
import type { Choices } from "./choices.js";
import type { Conflict } from "./detector.js";
import type { Goroutine } from "./goroutine.js";
import { STEPS_PER_LONG_RUN, STEPS_PER_RUN } from "./limits.js";
import type { Survey } from "./survey.js";
import type { SyncEvent } from "./sync-events.js";

/** One abstract execution of one entry point: one path through each goroutine, under one schedule. */
export class Run {
  readonly goroutines: Goroutine[] = [];
  readonly globals = new Map<Variable, Cell>();
  readonly events: SyncEvent[] = [];
  /** Pairs of accesses that nothing seen so far orders. */
  readonly conflicts: Conflict[] = [];
  /** Accesses to a loop's variable that a Go older than 1.22 would have let meet the next iteration. */
  readonly captures: Conflict[] = [];
  readonly lateAdds: { add: Instr; goroutine: Goroutine; wait: Instr | undefined }[] = [];
  /** What the models keep for the whole run, by their own classes. */
  private readonly states = new Map<unknown, object>();
  steps = 0;
  /** Sleeping moves this on. It decides who runs next, and orders nothing. */
  now = 0;
  /** Counts what goroutines that are not idling have done, so that a waiting loop knows when to look again. */
  progress = 0;
  /** Some iterations or goroutines were left out, so counts may not add up. */
  isAbridged = false;
  /** Code was not looked at because of a limit, which the reader must be told. */
  wentTooDeep = false;
  hadTooMany = false;

  constructor(
    readonly survey: Survey,
    readonly choices: Choices,
    /** The entry point is a whole program's `main`, so package-level variables start as declared. */
    readonly isWhole: boolean,
    readonly isTest: boolean,
  ) {}

  get isOverBudget(): boolean {
    return this.steps > (this.choices.style === "long" ? STEPS_PER_LONG_RUN : STEPS_PER_RUN);
  }

  stateOf<T extends object>(kind: new () => T): T {
    const known = this.states.get(kind);
    if (known instanceof kind) return known;
    const state = new kind();
    this.states.set(kind, state);
    return state;
  }
}
