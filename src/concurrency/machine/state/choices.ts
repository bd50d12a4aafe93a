import type { Instr } from "../../../flow/index.js";
import type { Goroutine } from "./goroutine.js";

/** Who runs next. Between them, the first three put any two critical sections in both orders. */
export type Schedule = "parent-first" | "child-first" | "in-turn" | "youngest-next" | "random";

const SCHEDULES: Schedule[] = ["parent-first", "child-first", "in-turn", "youngest-next", "random"];

/** What the runs of one entry point have tried, so that each further run tries something new. */
export class Coverage {
  /** For each branch or `select` that went by our choice: the options worth taking that no run has taken. */
  readonly untried = new Map<Instr, Set<number>>();
  /** Several goroutines came to one choice, so it matters that they choose differently. */
  hasSharedChoice = false;
  /** The branches that had a second way worth taking while another goroutine was at work. */
  readonly concurrentChoices = new Set<Instr>();
  /** If set, a mixed run takes each branch's ways in turn from this one, and not by chance. */
  firstWay: number | undefined = undefined;
  /** Some run used an operation whose outcome depends on who gets there first. */
  dependsOnSchedule = false;
  /** Some run cut short a loop that may matter to another goroutine. */
  hasCutLoop = false;

  get isComplete(): boolean {
    for (const options of this.untried.values()) if (options.size > 0) return false;
    return true;
  }
}

/** The decisions of one run. They depend only on its number, so a review always gives the same result. */
export class Choices {
  readonly schedule: Schedule;
  private readonly made = new Map<Instr, { option: number; by: Goroutine; repeats: number }>();
  private readonly matched = new Set<Instr>();
  private seed: number;

  constructor(
    readonly coverage: Coverage,
    private readonly number: number,
    /** In a `mixed` run each goroutine chooses for itself. A `long` one makes more iterations. An `exact` one follows a script. */
    readonly style: "plain" | "mixed" | "long" | "exact",
    /** `Wait` waits even for goroutines that have not been counted yet, so that a late `Add` is one finding. */
    readonly forgivesLateAdds: boolean,
  ) {
    this.schedule =
      style === "long"
        ? (SCHEDULES[number % 2] ?? "random")
        : style === "mixed"
          ? "random"
          : (SCHEDULES[number % SCHEDULES.length] ?? "random");
    this.seed = Math.imul(number + 1, 0x9e3779b1);
  }

  private get triesNewWays(): boolean {
    return this.number > 0 && this.style !== "long";
  }

  get hasGuessed(): boolean {
    return this.made.size > 0;
  }

  /** From 0 up to `count`. */
  random(count: number): number {
    this.seed = (Math.imul(this.seed, 1664525) + 1013904223) | 0;
    return (this.seed >>> 12) % count;
  }

  /** One of `preferred` and `others`. Within a run all goroutines choose alike, so that both reach the same write. */
  choose(g: Goroutine, site: Instr, preferred: number, others: readonly number[]): number {
    const earlier = this.made.get(site);
    if (earlier && earlier.by !== g && others.length > 0) this.coverage.hasSharedChoice = true;
    if (others.length > 0 && g.run.goroutines.some((other) => other !== g && other.status === "live"))
      this.coverage.concurrentChoices.add(site);
    const untried = this.untriedAt(site, others);
    let option = earlier && others.includes(earlier.option) ? earlier.option : preferred;
    if (this.style === "mixed")
      option =
        [preferred, ...others][this.mixedOption(g, earlier ? ++earlier.repeats : 0, others.length + 1)] ?? preferred;
    else if (!earlier && this.triesNewWays) option = others.find((other) => untried.has(other)) ?? preferred;
    untried.delete(option);
    if (!earlier) this.made.set(site, { option, by: g, repeats: 0 });
    return option;
  }

  /** Like `choose`, for an option that is taken once and then left alone, such as a timer that fires early. */
  tryOnce(site: Instr, options: readonly number[]): number | undefined {
    const untried = this.untriedAt(site, options);
    const option = this.triesNewWays ? options.find((other) => untried.has(other)) : undefined;
    const earlier = this.made.get(site);
    if (option !== undefined && !earlier) {
      untried.delete(option);
      return option;
    }
    return this.schedule === "random" && options.length > 0 && this.random(3) === 0
      ? options[this.random(options.length)]
      : undefined;
  }

  /** True the first time only: of the elements that a search compares with its target, one matches. */
  mayMatch(site: Instr): boolean {
    return !this.matched.has(site) && Boolean(this.matched.add(site));
  }

  private mixedOption(g: Goroutine, visit: number, count: number): number {
    if (g.id === 0) return this.random(4) === 0 ? this.random(count) : 0;
    const { firstWay } = this.coverage;
    return firstWay === undefined ? this.random(count) : (firstWay + visit) % count;
  }

  private untriedAt(site: Instr, options: readonly number[]): Set<number> {
    let untried = this.coverage.untried.get(site);
    if (!untried) this.coverage.untried.set(site, (untried = new Set(options)));
    return untried;
  }
}
