import { BuildConstraint, parse, Source, USUAL_BUILD, type Build, type File, type Problem } from "../go/index.js";
import type { SourceFile } from "./types.js";

export interface ParsedSource {
  source: Source;
  files: File[];
  problems: Problem[];
  constraint: BuildConstraint;
}

/** Sources that are compiled together. Those in `background` were reviewed in an earlier unit. */
export interface Unit {
  sources: ParsedSource[];
  background: ParsedSource[];
}

export function parseSource({ path, text }: SourceFile): ParsedSource {
  const source = new Source(path, text);
  return { source, ...parse(source), constraint: new BuildConstraint(path, text) };
}

/** Splits one folder's sources so that each is reviewed once, and only with those that one build compiles with it. */
export function unitsOf(sources: readonly ParsedSource[]): Unit[] {
  const units: Unit[] = [];
  const done = new Set<ParsedSource>();
  const add = (members: readonly ParsedSource[]): void => {
    const fresh = members.filter((member) => !done.has(member));
    if (fresh.length > 0) units.push({ sources: fresh, background: members.filter((member) => done.has(member)) });
    for (const member of fresh) done.add(member);
  };
  const addBuild = (build: Build): void => {
    const members = sources.filter(({ constraint }) => !constraint.isIgnored && constraint.allows(build));
    for (const group of separatePrograms(members)) add(group);
  };
  addBuild(USUAL_BUILD);
  for (const source of sources) {
    const build = done.has(source) || source.constraint.isIgnored ? undefined : source.constraint.findBuild();
    if (build) addBuild(build);
    if (!done.has(source)) add([source]);
  }
  return units;
}

/** A folder of exercises has a `main` in each file, and each is run alone. So are files that declare one type twice. */
function separatePrograms(sources: readonly ParsedSource[]): ParsedSource[][] {
  const seen = new Set<string>();
  const clashes = sources.some((source) => {
    const names = new Set(source.files.flatMap(exclusiveNames));
    const clash = [...names].some((name) => seen.has(name));
    for (const name of names) seen.add(name);
    return clash;
  });
  return clashes ? sources.map((source) => [source]) : [[...sources]];
}

function exclusiveNames({ packageName, decls, script }: File): string[] {
  const names = decls.flatMap((decl) => {
    const isMain = decl.kind === "func" && !decl.receiver && decl.name.name === "main";
    return isMain || (decl.kind === "type" && decl.name.name !== "_") ? [decl.name.name] : [];
  });
  return [...names, ...(script ? ["main"] : [])].map((name) => `${packageName?.name ?? "main"}.${name}`);
}
