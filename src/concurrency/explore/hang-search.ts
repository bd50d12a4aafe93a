// Exact runs of one entry point, under the schedules and choices that each run shows to be worth trying.
import { calleeName, effectOf, inTestFile, type Instr } from "../../flow/index.js";
import { HANG_RUNS_PER_ENTRY, MAX_STALE_RUNS, HANG_STEPS_PER_LONG_ENTRY, LONG_EXACT_RUN, SIZES } from "../../limits.js";
import {
  LATER_VISIT,
  runToEnd,
  Script,
  type Observer,
  type Plan,
  type Run,
  type Site,
  type StaticFacts,
} from "../machine/index.js";
import { EXACT_MODELS } from "../models/exact.js";
import { playClient } from "./clients.js";
import type { HangEntry } from "./hang-entries.js";
import { Novelty } from "./novelty.js";
import { begin } from "./synthetic-caller.js";

/** Something that a run showed, and that may yet turn out to rest on a guess. */
export interface Sighting<T> {
  /** Another run shows the same if this is among its `sites`. */
  site: Instr;
  sites: Instr[];
  /** The step before which nothing bears on it. */
  since: number;
  /** With `locks`, every party waits for a lock, so counts and timing do not come into it. With `under-lock`, one
   * waits for something else while it holds the lock that the others need. */
  kind: "locks" | "under-lock" | "leak" | "closed" | "other";
  found: T;
}

export interface Trial<T> {
  run: Run;
  script: Script;
  sightings: Sighting<T>[];
}

/** The detectors for one run. */
export type Detect<T> = () => { observer: Observer; sightingsIn(run: Run): Sighting<T>[] };

const firstPlan = (): Plan => ({
  schedule: "parent-first",
  seed: 0,
  flips: [],
  sizes: SIZES[0],
  length: "short",
  hold: undefined,
  holdsUntil: undefined,
  hurries: false,
  arm: undefined,
  maxSteps: undefined,
});

export const FIRST = firstPlan();

/** A spread would give each plan a layout of its own in V8, and the machine reads the plan at every operation. */
export const vary = (plan: Plan, changes: Partial<Plan>): Plan => Object.assign(firstPlan(), plan, changes);

const RANDOM_RUNS = { few: 3, many: 30 };
const MAX_FLIPS = 2;

/** The order in which plans are tried. */
const Rank = { usual: 0, choice: 1, holdUnderLock: 2, hold: 3, random: 4, combined: 5, last: 6 } as const;

/** With only plain channel operations, or only locks that are never held for long, the order seldom changes who waits for ever. */
function dependsOnOrder({ events }: Run, script: Script): boolean {
  const did = (...names: string[]): boolean => events.some(({ name }) => names.includes(name));
  return (
    script.selections.length > 0 ||
    waitsUnderLock(script) ||
    did("Signal") ||
    (did("Lock", "Store") && did("close", "send"))
  );
}

const neverWaits = (instr: Instr): boolean =>
  effectOf(instr).atomic !== undefined || /^(?:context\.Context\.Err$|sync\.Map\.)/.test(calleeName(instr));

/** Some goroutine waits, or takes a second lock, while it holds one. Most hangs that need a rare order begin so. */
const waitsUnderLock = ({ sites }: Script): boolean =>
  [...sites.values()].some((all) => all.some(({ locks, instr }) => locks > 0 && !neverWaits(instr)));

/** The goroutines only work, under one lock at a time, and are waited for. No order of theirs can keep one waiting. */
const isForkJoin = ({ goroutines }: Run, script: Script): boolean =>
  goroutines.every(
    ({ status, locks, waiting }) => (status === "finished" || waiting?.on.kind === "server") && locks.length === 0,
  ) &&
  [...script.sites.keys()].every((instr) => /^sync(?:\/atomic)?\.(?!Cond|Once)/.test(calleeName(instr))) &&
  !waitsUnderLock(script);

export class HangSearch<T> {
  steps = 0;
  private lastSteps = 0;
  private isEntangled = false;
  private usesCond = false;
  private readonly queues: Plan[][] = Object.values(Rank).map(() => []);
  private readonly novelty = new Novelty();
  private readonly planned = new Set<string>();

  constructor(
    private readonly program: StaticFacts,
    readonly entry: HangEntry,
    private readonly detect: Detect<T>,
  ) {}

  try(plan: Plan, client = this.entry.client): Trial<T> {
    const { program, entry } = this;
    const script = new Script(plan);
    const detectors = this.detect();
    const setup = {
      program,
      library: EXACT_MODELS,
      observers: [detectors.observer],
      choices: script,
      isWhole: program.code.isWhole && entry.role === "main",
      isTest: inTestFile(entry.func),
    };
    const [start] = entry.func.instrs;
    if (!start) throw new Error("a function has an instruction");
    const run = runToEnd(setup, start, (g) => (client ? playClient(g, client) : begin(g, entry)));
    this.steps += run.steps;
    this.lastSteps = run.steps;
    return { run, script, sightings: detectors.sightingsIn(run) };
  }

  /** Goes on until nothing is left to try, or it has taken its `share` of steps. */
  *trials(share: number): Iterable<Trial<T>> {
    this.queues[Rank.usual]?.push(FIRST);
    let staleRuns = 0;
    for (let runs = 0; runs < HANG_RUNS_PER_ENTRY && (runs === 0 || this.canAfford(runs, share)); runs++) {
      const rank = this.queues.findIndex((queue) => queue.length > 0);
      const plan = this.queues[rank]?.shift();
      if (!plan || (rank >= Rank.random && this.isSaturated(staleRuns))) return;
      const trial = this.try(plan);
      yield trial;
      const { hasNewOrder, isRepeat } = this.novelty.record(trial.run, trial.script);
      staleRuns = hasNewOrder ? 0 : staleRuns + Number(rank >= Rank.random);
      this.planAfter(trial, isRepeat);
    }
  }

  /** Further schedules only repeat the orders that were tried. Behind a held lock or a `Cond`, a rare one may yet lie. */
  private isSaturated(staleRuns: number): boolean {
    return staleRuns >= MAX_STALE_RUNS && !this.isEntangled && !this.usesCond;
  }

  /** Where runs are so long that the search cannot get far anyway, it stops after the first few, unless locks are entangled. */
  private canAfford(runs: number, share: number): boolean {
    const next = runs === 1 ? 0 : this.lastSteps;
    const isLong = next > LONG_EXACT_RUN && !this.isEntangled;
    return this.steps + next < Math.min(share, isLong ? HANG_STEPS_PER_LONG_ENTRY : Infinity);
  }

  /** Runs with long loops in full, for a count that is off or a buffer that fills. */
  *fullTrials(steps: number): Iterable<Trial<T>> {
    const limit = this.steps + steps;
    for (const schedule of ["parent-first", "in-turn", "child-first"] as const) {
      if (this.steps >= limit) return;
      if (schedule === "in-turn" && !this.isEntangled) continue;
      yield this.try(vary(FIRST, { schedule, length: "full", maxSteps: limit - this.steps }));
    }
  }

  private planAfter({ run, script }: Trial<T>, isRepeat: boolean): void {
    // If it did not get to the end, neither would those that follow from it.
    const plan: Plan = script.wasShortened ? vary(script.plan, { length: "brief" }) : script.plan;
    const isUsual = !plan.hold && !plan.arm && plan.schedule !== "random";
    const isConcurrent = run.goroutines.length > 1 && !isForkJoin(run, script);
    this.isEntangled ||= isConcurrent && waitsUnderLock(script);
    this.usesCond ||= run.events.some(({ name }) => name === "Signal");
    // A condition whose other way changes no operation hardly needs schedules and sizes of its own.
    const isInert = isRepeat && plan.flips.length > 0;
    const isIntricate = isConcurrent && dependsOnOrder(run, script);
    const isVaried = isUsual && (isIntricate || !isInert);
    const flips = plan.flips.map((flip) => this.idOf(flip)).join();
    // A `Done` may still come before its `Add`, and `main` may not wait.
    if (run.goroutines.length > 1 && isUsual && flips === "")
      this.add(Rank.usual, "child-first ", plan, { schedule: "child-first" });
    if (isConcurrent && isVaried) {
      const rank =
        plan.flips.length === 0 ? Rank.usual : isInert ? Rank.last : this.isEntangled ? Rank.random : Rank.hold;
      for (const schedule of ["child-first", "in-turn"] as const)
        this.add(rank, `${schedule} ${flips}`, plan, { schedule });
      for (let seed = 1; seed <= (isIntricate ? RANDOM_RUNS.many : RANDOM_RUNS.few); seed++)
        this.add(
          seed <= RANDOM_RUNS.few ? Rank.random : seed <= RANDOM_RUNS.many / 2 ? Rank.combined : Rank.last,
          `random ${seed}`,
          plan,
          {
            schedule: "random",
            seed,
          },
        );
    }
    if (script.hasGuessedSize && isVaried && this.entry.role !== "test")
      this.add(isInert ? Rank.last : Rank.choice, `sizes ${flips}`, plan, { sizes: SIZES[1] });

    // Where the program has one set of values, a hang on the other way could not be shown to happen.
    const isFixed = this.entry.role === "test" || (this.entry.role === "main" && !script.hasInput);
    for (const [site, { kind, canFlip }] of plan.flips.length < MAX_FLIPS ? script.guesses : []) {
      const isFree =
        kind === "random" || (kind === "error" ? this.entry.role !== "test" : kind === "other" && !isFixed);
      if (canFlip && isFree && site.op !== "iterate")
        this.add(Rank.choice, `flip ${this.idOf(site)}`, plan, { flips: [...plan.flips, site] });
    }
    const held = plan.hold ? this.keyOf(plan.hold) : "";
    for (const [select, arms] of plan.arm ? [] : script.otherArms) {
      for (const index of arms) {
        const key = `arm ${this.idOf(select)} ${index}`;
        const next = { arm: { select, index } };
        if (this.add(Rank.choice, key, plan, next)) continue;
        // One goroutine fails just as the one that it would tell gives up.
        const isAfterFailure = plan.flips.some((flip) => script.guesses.get(flip)?.kind === "error");
        // Or it has got as far as a send that has no other way out.
        const isAfterSend =
          isUsual && plan.schedule === "child-first" && [...script.sites.keys()].some(({ op }) => op === "send");
        const isPromising = isConcurrent && !isInert && (isAfterFailure || isAfterSend);
        if (!(isPromising && this.add(Rank.hold, `${key} after ${flips}`, plan, next)))
          this.add(Rank.combined, `${key} ${held} ${plan.schedule}`, plan, next);
      }
    }
    if (isUsual) this.planLateHolds(run, script, plan);
    for (const sites of isConcurrent ? script.sites.values() : []) {
      for (const hold of sites) {
        // Once the others have finished, there is nobody to go ahead.
        if (!hold.isContested) continue;
        const key = this.keyOf(hold);
        if (this.planned.has(key)) continue;
        const base = vary(plan, {
          hold,
          holdsUntil: undefined,
          schedule: plan.schedule === "child-first" ? plan.schedule : FIRST.schedule,
        });
        this.add(hold.locks > 0 ? Rank.holdUnderLock : Rank.hold, key, base, { hurries: true });
        if (isIntricate)
          this.add(Rank.combined, `${key} late`, base, {
            schedule: base.schedule === "child-first" ? "parent-first" : "child-first",
            hurries: false,
          });
      }
    }
  }

  /** An endless loop was parked before it was told to stop. In reality that news finds it anywhere in its body. */
  private planLateHolds({ events }: Run, { endless, sites }: Script, plan: Plan): void {
    for (const [spawn, parkedAt] of endless) {
      const holdsUntil = events.find(
        ({ name, time }) => time > parkedAt && (name === "close" || name === "Store"),
      )?.time;
      for (const hold of holdsUntil === undefined ? [] : [...sites.values()].flat())
        if (hold.spawn === spawn && hold.visits >= LATER_VISIT)
          this.add(Rank.holdUnderLock, `late ${this.keyOf(hold)}`, plan, { hold, holdsUntil });
    }
  }

  private add(rank: number, key: string, plan: Plan, changes: Partial<Plan>): boolean {
    if (this.planned.has(key)) return false;
    this.planned.add(key);
    this.queues[rank]?.push(vary(plan, changes));
    return true;
  }

  private keyOf({ instr, call, spawn, locks }: Site): string {
    return `hold ${this.idOf(instr)} ${this.idOf(call)} ${this.idOf(spawn)} ${locks}`;
  }

  private idOf(instr: Instr | undefined): number {
    return this.novelty.idOf(instr);
  }
}
