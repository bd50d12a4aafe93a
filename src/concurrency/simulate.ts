import type { CallGraph, Code, Func, Instr } from "../flow/index.js";
import { HANG_SHARE, HANG_STEPS_PER_PACKAGE } from "../limits.js";
import { HappensBeforeDetector, Suspects } from "./detectors/happens-before.js";
import { capturesIn, racesIn } from "./detectors/run-races.js";
import { Budget } from "./explore/budget.js";
import { mayHoldLockForLong } from "./explore/critical-sections.js";
import { EntryPoints, type Entry } from "./explore/entry-points.js";
import { runsOf } from "./explore/runs.js";
import { findHangs, noHangs, type Hangs } from "./find-hangs.js";
import { StaticFacts, type Goroutine, type Run } from "./machine/index.js";
import { LateAdds } from "./models/wait-group.js";
import type { Excused, LateAdd, LoopCapture, Race } from "./results/race.js";

/** What the machine's runs showed. */
export interface Simulation extends Hangs {
  races: Race[];
  captures: LoopCapture[];
  lateAdds: LateAdd[];
  excused: Excused[];
  /** The functions that some run executed. */
  followed: ReadonlySet<unknown>;
  /** For each access that was made beside other goroutines, the entry points whose runs made it. */
  watched: Map<Instr, Set<Func>>;
  /** The entry points that ran to their end with no guess, so that what they did not do cannot happen. */
  exact: Set<Func>;
  startsGoroutines: boolean;
  /** What the runs for races took. */
  steps: number;
  /** The search for hangs found nothing of any kind. */
  isFreeOfHangs: boolean;
}

/**
 * Runs the program's entry points on the machine, with the detectors watching. `waitsAreSound` says that the code is an
 * edit of some that was free of hangs, and that only a lock can wait in it where nothing did before.
 */
export function simulate(code: Code, calls: CallGraph, waitsAreSound = false): Simulation {
  const entryPoints = new EntryPoints(code, calls);
  const program = new StaticFacts(code, entryPoints);
  const found: Omit<Simulation, keyof Hangs | "steps" | "isFreeOfHangs"> = {
    races: [],
    captures: [],
    lateAdds: [],
    excused: [],
    followed: program.reached,
    watched: new Map(),
    exact: new Set(),
    startsGoroutines: entryPoints.spawns.length > 0,
  };

  const budget = new Budget(code, entryPoints.entries.length + entryPoints.spawns.length / 4);

  const stuck = new Set<Func>();
  const stuckOnLock = new Set<Func>();

  const analyse = (entry: Entry, forgivesLateAdds = false): void => {
    const suspects = new Suspects();
    const races: Race[] = [];
    const isProbe = entry.as === "probed";
    let leavesGoroutines = false;
    let isExact: boolean | undefined;
    const watch = {
      newObservers: () => [new HappensBeforeDetector(suspects)] as const,
      needsMoreSchedules: () => suspects.needMoreSchedules,
    };
    for (const {
      run,
      observers: [detector],
    } of runsOf(program, entry, budget, watch, forgivesLateAdds)) {
      leavesGoroutines ||= run.goroutines.length > 1;
      isExact = isExact !== false && !run.choices.hasGuessed && run.outcome.kind === "finished";
      if (run.hasOvertaken || run.outcome.kind !== "finished" || run.goroutines.some(isLeftWaiting))
        stuck.add(entry.func);
      if (endsInWaitForLock(run)) stuckOnLock.add(entry.func);
      for (const instr of detector.watched)
        found.watched.set(instr, (found.watched.get(instr) ?? new Set()).add(entry.func));
      races.push(...racesIn(run, detector.conflicts, entry, isProbe ? [] : found.excused));
      if (!isProbe) found.captures.push(...capturesIn(run, detector.captures));
      const late = isProbe || forgivesLateAdds ? [] : run.stateOf(LateAdds).all;
      for (const { add, goroutine, wait } of late)
        if (goroutine.spawn) found.lateAdds.push({ add, spawn: goroutine.spawn.instr, wait });
      if (late.length > 0) {
        analyse(entry, true);
        return;
      }
    }
    found.races.push(...races);
    if (isExact && !isProbe) found.exact.add(entry.func);
    const probe = leavesGoroutines ? entryPoints.probeOf(entry) : undefined;
    if (probe) analyse(probe, forgivesLateAdds);
  };

  for (const entry of entryPoints.inOrder(program.reached, budget)) analyse(entry);
  const uncounted = new Set(found.lateAdds.map(({ spawn }) => spawn));
  const steps = HANG_STEPS_PER_PACKAGE + HANG_SHARE * budget.spent;
  const mayHang = !waitsAreSound || stuckOnLock.size > 0 || mayHoldLockForLong(code);
  const hangs = mayHang ? findHangs(new StaticFacts(code, entryPoints), calls, { stuck, uncounted }, steps) : noHangs();
  return { ...found, ...hangs, steps: budget.spent, isFreeOfHangs: Object.values(hangs).flat().length === 0 };
}

/** This shows a lock that is taken again by a way that no call names, as when `fmt` calls a `String` method. */
const endsInWaitForLock = ({ outcome, goroutines }: Run): boolean =>
  (outcome.kind === "blocked" && outcome.waits.some(({ on }) => on.kind === "lock")) ||
  goroutines.some(({ waiting }) => waiting?.on.kind === "lock");

const isLeftWaiting = ({ status, waiting }: Goroutine): boolean =>
  status === "live" && waiting !== undefined && waiting.on.kind !== "others" && waiting.on.kind !== "server";
