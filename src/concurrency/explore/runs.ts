import { inTestFile, isMain } from "../../flow/index.js";
import { RUNS_PER_ENTRY, STEPS_PER_ENTRY, type Limit } from "../../limits.js";
import { Choices, Coverage, runToEnd, type Observer, type Run, type StaticFacts } from "../machine/index.js";
import { LIBRARY_MODELS } from "../models/index.js";
import type { Budget } from "./budget.js";
import type { Entry } from "./entry-points.js";
import { begin } from "./synthetic-caller.js";

/** Runs in which goroutines choose differently, for races between one's `if` and another's `else`. */
const MIXED_RUNS = { perChoice: 2, max: 6 };

/** The detectors of one entry point. */
export interface Watch<Observers extends readonly Observer[]> {
  newObservers(): Observers;
  /** Whether another order of the goroutines may show something. */
  needsMoreSchedules(): boolean;
}

/** Runs an entry point until nothing is left untried or its budget is spent, and records the limits that it met. */
export function* runsOf<Observers extends readonly Observer[]>(
  program: StaticFacts,
  entry: Entry,
  budget: Budget,
  watch: Watch<Observers>,
  forgivesLateAdds: boolean,
): Iterable<{ run: Run; observers: Observers }> {
  const { func } = entry;
  const [start] = func.instrs;
  if (!start) return;
  const { share } = budget;
  const coverage = new Coverage();
  const isWhole = program.code.isWhole && isMain(func);
  const isTest = inTestFile(func);
  // One run that gets through all of the code is enough.
  let reached: ReadonlySet<Limit> | undefined;
  let steps = 0;
  let number = 0;
  let isSpent = false;
  for (const style of styles(coverage, watch)) {
    if (number > 0 && (isSpent = steps >= share)) break;
    const observers = watch.newObservers();
    const choices = new Choices(coverage, number++, style, forgivesLateAdds);
    const setup = { program, library: LIBRARY_MODELS, observers, choices, isWhole, isTest };
    const run = runToEnd(setup, start, (g) => begin(g, entry));
    steps += run.steps;
    budget.spend(run.steps);
    if (!reached || run.limitsReached.size < reached.size) reached = run.limitsReached;
    yield { run, observers };
    if (run.goroutines.length === 1 && coverage.isComplete) break;
  }
  if (entry.as === "probed") return;
  const unexplored = isSpent
    ? [STEPS_PER_ENTRY]
    : number >= RUNS_PER_ENTRY.max && !coverage.isComplete
      ? [RUNS_PER_ENTRY]
      : [];
  for (const limit of reached?.size ? reached : unexplored) program.code.limitsReached.add(limit, func);
}

/** Each step looks at what the runs so far have found. */
function* styles(coverage: Coverage, watch: Watch<readonly Observer[]>): Iterable<Choices["style"]> {
  let plain = 0;
  for (; plain < (!coverage.dependsOnSchedule ? 2 : watch.needsMoreSchedules() ? 5 : 3); plain++) yield "plain";
  for (; plain < RUNS_PER_ENTRY.max && !coverage.isComplete; plain++) yield "plain";
  // Two runs that take a branch's ways in turn put each before the other. Many or nested branches are left to chance.
  const mixedRuns = MIXED_RUNS.perChoice * Math.max(1, coverage.concurrentChoices.size);
  const isSimple = coverage.isComplete && mixedRuns < MIXED_RUNS.max;
  for (let mixed = 0; coverage.hasSharedChoice && mixed < (isSimple ? mixedRuns : MIXED_RUNS.max); mixed++) {
    coverage.firstWay = isSimple && mixed < MIXED_RUNS.perChoice ? mixed : undefined;
    yield "mixed";
  }
  if (coverage.hasCutLoop) yield* ["long", "long"] as const;
}
