// An exact run leaves nothing out and ends no wait by force, so all that it shows is the start of a real execution.
import type { Instr } from "../../../flow/index.js";
import { STEPS_PER_EXACT_RUN, TIME_SLACK, type Sizes } from "../../../limits.js";
import type { Cell } from "../memory/cell.js";
import type { Channel } from "../memory/channel.js";
import type { Value } from "../memory/values.js";
import { Choices, Coverage, type Schedule } from "./choices.js";
import type { Frame, Goroutine } from "./goroutine.js";
import { Wakeup, type Arm } from "./task.js";

/** An operation before which a goroutine can be held back. */
export interface Site {
  instr: Instr;
  /** The call of its function, the start of its goroutine, and the number of locks held. */
  call: Instr | undefined;
  spawn: Instr | undefined;
  locks: number;
  /** How often the run came here. */
  visits: number;
  /** Some other goroutine had yet to finish then. */
  isContested: boolean;
}

/** All that decides an exact run. The same plan gives the same run. */
export interface Plan {
  schedule: Schedule;
  seed: number;
  /** The first goroutine to come here waits until no other can go on. */
  hold?: Site | undefined;
  /** Instead, it stops on a later visit, and until this time. That stands for an endless loop which is there just then. */
  holdsUntil?: number | undefined;
  /** Until then, that goroutine goes before all others. */
  hurries?: boolean;
  /** This arm is taken whenever it is ready. If time or the outside world can make it ready, that happens once. */
  arm?: { select: Instr; index: number } | undefined;
  /** The unknown conditions that go the less usual way. */
  flips: readonly Instr[];
  sizes: Sizes;
  /** How long loops go on before their goroutines are parked. In a `full` run, for as long as the steps last. */
  length: "brief" | "short" | "full";
  maxSteps?: number | undefined;
}

export interface Guess {
  /** The step at which it was last made. */
  step: number;
  /** Whether a call fails, or what a random number is. Either way can happen whatever else has. A `computed` value
   * follows from others, as a count does. */
  kind: "error" | "random" | "computed" | "other";
  /** The other way does more than end the program. */
  canFlip: boolean;
}

/** What made a goroutine panic. */
export type Fault =
  | { kind: "closed"; channel: Channel; arm: number | undefined }
  | { kind: "unlock"; cell: Cell; shared: boolean }
  | { kind: "negative-counter"; cell: Cell };

export interface Selection {
  goroutine: Goroutine;
  frame: Frame | undefined;
  instr: Instr;
  arms: readonly Arm[];
  taken: number;
}

/** By then a loop has done whatever it does only at first. */
export const LATER_VISIT = 3;

const isAt = (site: Site, g: Goroutine): boolean =>
  site.instr === g.instr &&
  site.call === g.frame?.call &&
  site.spawn === g.spawn?.instr &&
  site.locks === g.locks.length;

/** Tests often order their goroutines with a sleep of one millisecond. */
export const slackIn = ({ isTest }: Goroutine["run"]): number => (isTest ? TIME_SLACK / 2 : TIME_SLACK);

/** Follows a plan, and keeps a record of what the run took for granted and of what it could have done otherwise. */
export class Script extends Choices {
  override readonly schedule: Schedule;
  readonly maxSteps: number;

  readonly sites = new Map<Instr, Site[]>();
  /** For each `select`, the arms that could have been taken and were not. */
  readonly otherArms = new Map<Instr, Set<number>>();
  readonly selections: Selection[] = [];
  readonly guesses = new Map<Instr, Guess>();
  /** The steps at which it made a guess that no plan can turn round. */
  readonly assumptions: number[] = [];
  /** Values that unseen code may hold, or that the machine has lost track of. */
  readonly exposed: Value[] = [];
  /** Channels from outside that have been ready once, as a closed one stays. */
  readonly answered = new Set<Channel>();
  /** The goroutines that stopped at a limit, each with the head of its loop. Any of them may go on in reality. */
  readonly parked = new Map<Goroutine, Instr>();
  /** Those among them whose loops have no end in sight, by their `go` statements, with the time when they stopped. */
  readonly endless = new Map<Instr, number>();
  fault: (Fault & { instr: Instr }) | undefined = undefined;
  held: { goroutine: Goroutine; until: number } | undefined = undefined;
  hasHeld = false;
  /** The time that has passed while some goroutine could have run. */
  lateness = 0;
  hasGuessedSize = false;
  hasGuessedTime = false;
  /** A full run would have gone further. */
  wasShortened = false;
  /** How many times as long the longest of the parked loops that have a length would have been. */
  shortenedBy = 1;
  /** A timeout came only because some goroutine was very slow. */
  hasStalled = false;
  /** It has read from outside the program, or called code that we cannot see. */
  hasInput = false;
  hasCalledUnseen = false;

  private readonly visits = new Map<Instr, number>();
  private hasBeenEarly = false;

  constructor(readonly plan: Plan) {
    super(new Coverage(), plan.seed, "exact", false);
    this.schedule = plan.schedule;
    this.maxSteps = plan.maxSteps ?? STEPS_PER_EXACT_RUN;
  }

  /** Comes before each operation that others may get ahead of. True if the scheduler is to choose again. */
  arrive(g: Goroutine): boolean {
    const { instr } = g;
    const known = this.sites.get(instr);
    let site = known?.find((each) => isAt(each, g));
    if (!site) {
      site = {
        instr,
        call: g.frame?.call,
        spawn: g.spawn?.instr,
        locks: g.locks.length,
        visits: 0,
        isContested: false,
      };
      this.sites.set(instr, [...(known ?? []), site]);
    }
    site.visits++;
    site.isContested ||= g.run.goroutines.some((other) => other !== g && other.status === "live");
    const { hold, hurries, holdsUntil } = this.plan;
    if (hold && !this.hasHeld && isAt(hold, g) && (holdsUntil === undefined || site.visits >= LATER_VISIT)) {
      this.hasHeld = true;
      // A loop that mostly sleeps is seldom caught at work.
      this.hasStalled ||= holdsUntil !== undefined && g.run.now > slackIn(g.run);
      this.held = { goroutine: g, until: Math.max(g.run.now, holdsUntil ?? 0) + slackIn(g.run) };
      return true;
    }
    return this.schedule === "in-turn" || this.schedule === "random" || (hurries === true && !this.hasHeld);
  }

  /** Whether an unknown condition goes the less usual way. */
  guess(g: Goroutine, site: Instr, kind: Guess["kind"], canFlip: boolean): boolean {
    this.guesses.set(site, { step: g.run.steps, kind, canFlip });
    return this.plan.flips.includes(site);
  }

  override choose(g: Goroutine, site: Instr, preferred: number, [other]: readonly number[]): number {
    return this.guess(g, site, "other", other !== undefined) ? (other ?? preferred) : preferred;
  }

  override tryOnce(): undefined {
    return undefined;
  }

  /** One of the `ready` arms, or of the `early` ones, which time or the outside world could make ready now. */
  chooseArm(select: Instr, ready: readonly number[], early: readonly number[]): number | undefined {
    if (ready.length <= 1 && early.length === 0) return ready[0];
    const visit = this.visits.get(select) ?? 0;
    this.visits.set(select, visit + 1);
    const wanted = this.plan.arm?.select === select ? this.plan.arm.index : -1;
    let arm = ready[visit % ready.length];
    if (ready.includes(wanted)) arm = wanted;
    else if (early.includes(wanted) && !this.hasBeenEarly) [arm, this.hasBeenEarly] = [wanted, true];
    else if (this.schedule === "random") {
      const options = early.length > 0 && this.random(6) === 0 ? early : ready;
      arm = options[this.random(Math.max(1, options.length))];
    }
    const others = this.otherArms.get(select) ?? new Set<number>();
    for (const other of [...ready, ...early]) if (other !== arm) others.add(other);
    this.otherArms.set(select, others);
    return arm;
  }

  /** A test's timeouts are there for when it fails. */
  mayFireEarly(g: Goroutine, at: number): boolean {
    const { goroutines, isTest, now } = g.run;
    return isTest ? at - now <= slackIn(g.run) : goroutines.length > 1 || at >= Wakeup.nextPoll;
  }

  /** A timer that is due at `at` has beaten something else. */
  timeOut(g: Goroutine, at: number): void {
    const { run } = g;
    // A signal, or the end of a context from outside, comes when it likes.
    if (at >= Wakeup.nextPoll) return;
    this.hasStalled ||= at - run.now > slackIn(g.run) || [...this.parked.keys()].some(({ exchanges }) => exchanges > 0);
    run.now = Math.max(run.now, at);
  }
}

export function noteFault(g: Goroutine, fault: Fault): void {
  if (g.run.script) g.run.script.fault = { ...fault, instr: g.instr };
}

/** From now on, code that the machine does not follow may use what the value leads to. */
export function expose(g: Goroutine, value: Value | undefined): void {
  if (typeof value === "object" && value !== null) g.run.script?.exposed.push(value);
}
