import type { FixEdits, Report } from "../../rules/shared/rule.js";
import type { File } from "../go/index.js";
import { MAX_REPAIRED_FINDINGS, MAX_REPEATED_EDITS } from "../limits.js";
import { toFix } from "./findings.js";
import type { Finding, Fix } from "./types.js";
import type { Unit } from "./units.js";
import { Candidates, Chooser, placesOf } from "./repairs/choose.js";
import { keyOfEdit } from "./repairs/patched.js";
import { tidy } from "./repairs/tidy.js";
import { Trials, type Analyse, type Result } from "./trials.js";

export interface Repairing {
  unit: Unit;
  files: readonly File[];
  first: Result;
  analyse: Analyse;
  withAlternatives: boolean;
}

/** Gives each finding the best of its report's fix and repairs. */
export function offerRepairs(
  findings: ReadonlyMap<Report, Finding>,
  { unit, files, first, analyse, withAlternatives }: Repairing,
): void {
  const all = [...findings.keys()].slice(0, MAX_REPAIRED_FINDINGS).map((report) => new Candidates(report));
  const wanted = all.flatMap((each) => {
    const edits = each.firstFix()?.edits ?? [];
    return edits.length > 0
      ? [[...edits.map(({ at }) => at), ...placesOf(each.report)].map(({ source }) => source)]
      : [];
  });
  const trials = new Trials(unit, first, analyse, wanted);
  const finished = new Map<string, Fix>();
  const finish = (fix: FixEdits): Fix => {
    const key = fix.edits.map(keyOfEdit).join("\n");
    const result = finished.get(key) ?? toFix({ ...fix, edits: tidy(fix.edits, trials.edited) });
    finished.set(key, result);
    return result;
  };
  const carried = new Map<Fix, number>();
  const hasRoomFor = (fix: Fix): boolean => {
    const edits = carried.get(fix) ?? 0;
    carried.set(fix, edits + fix.edits.length);
    return edits === 0 || edits + fix.edits.length <= MAX_REPEATED_EDITS;
  };
  const chooser = new Chooser(trials, files);
  for (const [report, { fix, alternatives }] of chooser.choose(all, withAlternatives)) {
    const finding = findings.get(report);
    if (!finding) continue;
    const own = fix === report.fix ? finding.fix : undefined;
    if (!own) delete finding.fix;
    if (!own && fix && hasRoomFor(finish(fix))) finding.fix = finish(fix);
    if (withAlternatives)
      finding.alternatives = alternatives.map((each) =>
        "fix" in each
          ? { approach: each.approach, fix: (each.fix === fix ? own : undefined) ?? finish(each.fix) }
          : each,
      );
  }
}
