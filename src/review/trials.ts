// Reviews a unit again with fixes in it, to see what they mend and what they break.
import type { FixEdits, Report, Rule } from "../../rules/shared/rule.js";
import type { Source, Span } from "../go/index.js";
import { MAX_FIX_TRIALS, MAX_TRIAL_LENGTH, MAX_TRIED_LENGTH, MAX_TRIED_STEPS } from "../limits.js";
import type { ParsedSource, Unit } from "./units.js";
import { placesOf, type Judge, type Trial } from "./repairs/choose.js";
import { keyOfEdit, Patched } from "./repairs/patched.js";

export interface Reported {
  rule: Rule;
  report: Report;
}

/** The errors and warnings of one analysis. */
export interface Result {
  reported: Reported[];
  /** How many rules failed and limits were reached. A race is not gone if the analysis gave up on it. */
  shortfalls: number;
  steps: number;
  isFreeOfHangs: boolean;
}

/** `waitsAreSound` says that only a lock could have brought a hang into the unit. */
export type Analyse = (unit: Unit, waitsAreSound: boolean) => Result;

/** These neither add a wait other than for a lock, nor move one. */
const keepsWaits = ({ approach }: FixEdits): boolean =>
  approach === "mutex" || approach === "atomic" || approach === "own-copy" || approach === undefined;

export class Trials implements Judge {
  /** By their text: the sources that were tried. */
  readonly edited = new Map<string, ParsedSource>();
  private count = 0;
  private length = 0;
  private steps = 0;
  private readonly unit: Unit;
  private baseline: Result | undefined;

  /** A long unit is narrowed to the `wanted` sources that fit, and the others only lend their declarations. */
  constructor(
    unit: Unit,
    private readonly first: Result,
    private readonly analyse: Analyse,
    wanted: readonly (readonly Source[])[],
  ) {
    if (lengthOf(unit.sources) <= MAX_TRIAL_LENGTH) {
      [this.unit, this.baseline] = [unit, first];
      return;
    }
    let sources: ParsedSource[] = [];
    for (const group of wanted) {
      const more = unit.sources.filter((each) => sources.includes(each) || group.includes(each.source));
      if (lengthOf(more) <= MAX_TRIAL_LENGTH) sources = more;
    }
    const background = [...unit.background, ...unit.sources.filter((each) => !sources.includes(each))];
    this.unit = { ...unit, sources, background };
  }

  covers({ edits }: FixEdits): boolean {
    return edits.every(({ at }) => this.unit.sources.some(({ source }) => source === at.source));
  }

  run(fixes: readonly FixEdits[]): Trial | undefined {
    this.length += lengthOf(this.unit.sources);
    if (++this.count > MAX_FIX_TRIALS || this.length > MAX_TRIED_LENGTH || this.steps > MAX_TRIED_STEPS)
      return undefined;
    const baseline = (this.baseline ??= this.analyse(this.unit, false));
    const edits = [...new Map(fixes.flatMap((fix) => fix.edits).map((edit) => [keyOfEdit(edit), edit])).values()];
    const origins = new Map<Source, { source: Source; patched: Patched }>();
    let problems = 0;
    const sources = this.unit.sources.map((parsed) => {
      const { source } = parsed;
      const patched = new Patched(source, edits);
      if (patched.edits.length === 0) return parsed;
      const next = parsed.withText(patched.text);
      this.edited.set(patched.text, next);
      origins.set(next.source, { source, patched });
      problems += next.problems.length - parsed.problems.length;
      return next;
    });
    const waitsAreSound = baseline.isFreeOfHangs && fixes.every(keepsWaits);
    const { reported, shortfalls, steps } = this.analyse({ ...this.unit, sources }, waitsAreSound);
    this.steps += steps;
    const originOf = (span: Span): Span => {
      const origin = origins.get(span.source);
      const pos = origin?.patched.originOf(span.pos) ?? span.pos;
      return { source: origin?.source ?? span.source, pos, end: pos };
    };

    // What the narrowed unit does not show cannot be seen to go.
    const isShown = (old: Reported): boolean =>
      baseline.reported.some((each) => isSame(old, each, placesOf(each.report)));
    const trial: Trial = {
      left: new Set(
        baseline === this.first ? [] : this.first.reported.filter((old) => !isShown(old)).map(({ report }) => report),
      ),
      damage: problems > 0 || shortfalls > baseline.shortfalls ? [[]] : [],
    };
    for (const now of reported) {
      const places = placesOf(now.report).map(originOf);
      for (const { report } of this.first.reported.filter((old) => isSame(old, now, places))) trial.left.add(report);
      if (!baseline.reported.some((old) => isSame(old, now, places))) trial.damage.push(places);
    }
    return trial;
  }
}

const lengthOf = (sources: readonly ParsedSource[]): number =>
  sources.reduce((sum, { source }) => sum + source.text.length, 0);

function isSame(old: Reported, now: Reported, places: readonly Span[]): boolean {
  const { at, message } = old.report;
  const isOnItsLine = ({ source, pos }: Span): boolean =>
    source === at.source && source.lineOf(pos) === source.lineOf(at.pos);
  const isInItsPlace = places[0]?.source === at.source && places[0].pos === at.pos;
  return old.rule === now.rule && (isInItsPlace || (message === now.report.message && places.some(isOnItsLine)));
}
