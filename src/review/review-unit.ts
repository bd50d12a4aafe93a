import path from "node:path";
import { rules } from "../../rules/index.js";
import type { Context, Report, Rule } from "../../rules/shared/rule.js";
import { Concurrency } from "../concurrency/index.js";
import { Flow } from "../flow/index.js";
import {
  BuildConstraint,
  check,
  parse,
  takeTypeLimits,
  type File,
  type Loader,
  type Source,
  Workspace,
  MemoryFiles,
  type Repository,
} from "../go/index.js";
import { oncePer } from "../remember.js";
import { assumptionOf } from "./assumption.js";
import { toFinding } from "./findings.js";
import { isGenerated } from "./go-files.js";
import { limitNotes, typeLimitNotes, unseenNotes, unseenOrderNotes } from "./notes.js";
import { offerRepairs } from "./offer-repairs.js";
import type { Result } from "./trials.js";
import { failure, runRules, type Outcome } from "./run-rules.js";
import { suppressionsOf } from "./suppression.js";
import type { Finding, Note, Review, ReviewOptions } from "./types.js";
import type { Unit } from "./units.js";

/** What the go command compiles code as when it has no go.mod. */
export const VERSION_WITHOUT_MODULE = "1.21";

/** Where a folder's imports come from. */
export interface Surroundings {
  loader: Loader;
  workspace: Workspace;
}

const suppressionsIn = oncePer(suppressionsOf);

/** An imported file was parsed only in parts, and without its comments. */
const parsedInFull = oncePer((source: Source) => parse(source, { isProjectFile: true }).files);

/** Adds one unit's findings and notes to `result`. */
export function reviewUnit(unit: Unit, options: ReviewOptions, around: Surroundings | undefined, result: Review): void {
  const { sources, background } = unit;
  // An earlier review that failed has left its own.
  takeTypeLimits();
  const context = contextOf(unit, options, around);
  const { program, flow, concurrency } = context;
  const showsHints = ({ id }: Rule): boolean => options.hints === true || options.enabled?.includes(id) === true;
  const wanted = rules.filter((rule) => showsHints(rule) || rule.severity !== "hint");

  const named = new Set([...sources, ...background].filter(({ isNamed }) => isNamed).map(({ source }) => source));
  const filesOf = (source: Source): File[] =>
    program.importedSources.has(source)
      ? parsedInFull(source)
      : (sources.find((parsed) => parsed.source === source)?.files ?? []);
  const isAskedFor = ({ at, related = [] }: Report): boolean =>
    named.has(at.source) || (related.some((place) => named.has(place.at.source)) && !isGenerated(at.source.text));

  const findingOf = (rule: Rule, report: Report): Finding[] => {
    if (options.disabled?.includes(rule.id) || (report.severity === "hint" && !showsHints(rule))) return [];
    const files = isAskedFor(report) ? filesOf(report.at.source) : [];
    if (!files[0] || suppressionsIn(files[0])(rule.id, report.at)) return [];
    const finding = toFinding(rule, report, [...new Set([...program.files, ...files])]);
    // What else uses the code of an imported package was not looked at.
    if (finding.fix && report.fix?.edits.some(({ at }) => !flow.code.isReviewed(at))) finding.fix.certain = false;
    const isInTest = [finding, ...finding.related].some(({ file }) => file.endsWith("_test.go"));
    if (finding.fix && rule.mayBeShownOnPurpose && isInTest) finding.fix.certain = false;
    return [finding];
  };

  const notes: Note[] = [];
  const outcomes: Outcome[] = [];
  const repairable = new Map<Report, Finding>();
  for (const outcome of runRules(wanted, context)) {
    const { rule, reports, note } = outcome;
    outcomes.push(outcome);
    for (const report of reports)
      for (const finding of findingOf(rule, report)) {
        result.findings.push(finding);
        if (report.repairs) repairable.set(report, finding);
      }
    if (note) notes.push(note);
    if (reports.length > 0) options.onProgress?.(result);
  }
  result.notes.push(...notes, ...limitNotes(flow.code.limitsReached));
  result.notes.push(...typeLimitNotes(takeTypeLimits(), [...named][0]?.path ?? ""));
  if (options.paste && notes.length === 0) result.notes.push(...unseenOrderNotes(concurrency.simulation()));
  if (options.paste || around) result.notes.push(...unseenNotes(program, named, options.paste === true));
  if (options.concurrent) result.assumption = assumptionOf(concurrency, result.assumption);
  result.concurrent ||= flow.isConcurrent;
  if (repairable.size === 0) return;

  const analyse = (changed: Unit, waitsAreSound: boolean): Result => {
    const again = contextOf(changed, options, around, waitsAreSound);
    const serious = rules.filter(({ severity }) => severity !== "hint");
    return resultOf([...runRules(serious, again)], again);
  };
  try {
    const first = resultOf(outcomes, context);
    offerRepairs(repairable, {
      unit,
      files: program.files,
      first,
      analyse,
      withAlternatives: options.alternatives === true,
    });
  } catch (error) {
    result.notes.push({ file: [...named][0]?.path ?? "", message: `the search for fixes ${failure(error)}` });
  }
}

function contextOf(
  unit: Unit,
  options: ReviewOptions,
  around: Surroundings | undefined,
  waitsAreSound = false,
): Context {
  const { sources, background, build, unseen } = unit;
  const backgroundFiles = background.flatMap(({ files }) => files);
  const program = check([...sources.flatMap(({ files }) => files), ...backgroundFiles], {
    background: new Set(backgroundFiles),
    unseen,
    importer: around?.loader.importer(around.workspace, build),
    importPathOf: options.paste ? importPathsIn(unit, options.repository) : undefined,
  });
  const flow = new Flow(program, ({ source }: File) => {
    const version = goVersionOf(source, unit, options, around);
    return version === undefined ? undefined : Number(version.split(".")[1]);
  });
  return { program, flow, concurrency: new Concurrency(flow, options.concurrent, waitsAreSound) };
}

function resultOf(outcomes: readonly Outcome[], { flow, concurrency }: Context): Result {
  const reported = outcomes.flatMap(({ rule, reports }) => reports.map((report) => ({ rule, report })));
  const limited = [...flow.code.limitsReached.funcs].flatMap(([{ isMinor }, funcs]) => (isMinor ? [] : [...funcs]));
  return {
    reported: reported.filter(({ rule, report }) => (report.severity ?? rule.severity) !== "hint"),
    steps: concurrency.simulation().steps,
    // A late `Add` hides the hangs that follow from it.
    isFreeOfHangs: concurrency.simulation().isFreeOfHangs && concurrency.lateAdds().length === 0,
    shortfalls: outcomes.filter(({ note }) => note).length + limited.length,
  };
}

/** A paste says where its packages are only if it has a go.mod and folders. */
function importPathsIn(
  { sources }: Unit,
  repository: Repository = {},
): ((file: File) => string | undefined) | undefined {
  const folderOf = ({ source }: { source: Source }): string => path.posix.dirname(source.path);
  const folders = new Set(sources.map(folderOf));
  if (folders.size < 2) return undefined;
  const files = new MemoryFiles(repository);
  const paths = new Map([...folders].map((folder) => [folder, new Workspace(files, folder).importPath]));
  return [...paths.values()].includes(undefined) ? undefined : (file) => paths.get(folderOf(file));
}

function goVersionOf(
  source: Source,
  unit: Unit,
  options: ReviewOptions,
  around: Surroundings | undefined,
): string | undefined {
  const own = new BuildConstraint(source.path, source.text).goVersion;
  if (own !== undefined || !around) return own ?? options.goVersion;
  const { loader, workspace } = around;
  const module = loader.modFiles.nearest(path.posix.dirname(source.path));
  if (module) return (module === workspace.module ? options.goVersion : undefined) ?? module.goVersion;
  // A file on its own may be written for any version, but a project without a go.mod is from before modules.
  const members = [...unit.sources, ...unit.background];
  const isProject =
    members.length > 1 ||
    workspace.importPath !== undefined ||
    loader.files.repositoryOf(workspace.folder) !== undefined;
  const isFile = members.every((member) => member.source.path.endsWith(".go"));
  return options.goVersion ?? (isProject && isFile ? VERSION_WITHOUT_MODULE : undefined);
}
