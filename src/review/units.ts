import { BuildConstraint, parse, Source, USUAL_BUILD, type Build, type File, type Problem } from "../go/index.js";
import type { SourceFile } from "./types.js";

/** A file of the folder under review. It is parsed on first use. */
export class ParsedSource {
  readonly source: Source;
  readonly constraint: BuildConstraint;
  private parsed: ReturnType<typeof parse> | undefined;

  constructor(
    { path, text }: SourceFile,
    /** It was asked about, and not just read for being in the same package. */
    readonly isNamed: boolean,
    /** The whole text, where `text` leaves some out. */
    readonly fullText?: string,
    private readonly isPaste = false,
  ) {
    this.source = new Source(path, text);
    this.constraint = new BuildConstraint(path, text);
  }

  get files(): File[] {
    return this.parse().files;
  }

  get problems(): Problem[] {
    return this.parse().problems;
  }

  /** The same file after an edit. */
  withText(text: string): ParsedSource {
    return new ParsedSource({ path: this.source.path, text }, this.isNamed, this.fullText, this.isPaste);
  }

  private parse(): ReturnType<typeof parse> {
    return (this.parsed ??= parse(this.source, { isProjectFile: !this.isPaste }));
  }
}

/** Sources that are compiled together. Those in `background` were reviewed in an earlier unit. */
export interface Unit {
  build: Build;
  sources: ParsedSource[];
  background: ParsedSource[];
  /** The texts of the package's files that this build leaves out, or that are not read in full. */
  unseen: string[];
}

/** Whether some build has the file, but none that has these tags. */
export const isLeftOutBy = (tags: readonly string[] | undefined, { constraint }: ParsedSource): boolean =>
  tags !== undefined && !constraint.findBuild(tags) && constraint.findBuild() !== undefined;

/**
 * Splits one folder's sources so that each is reviewed once, and only with those that one build compiles with it.
 * Units with no named source are left out.
 */
export function unitsOf(sources: readonly ParsedSource[], tags?: readonly string[]): Unit[] {
  const units: Unit[] = [];
  const done = new Set<ParsedSource>();
  const candidates = sources.filter(({ constraint }) => !constraint.isIgnored);
  const add = (members: readonly ParsedSource[], build: Build, unseen: string[]): void => {
    const fresh = members.filter((member) => !done.has(member));
    if (fresh.length > 0 && members.some(({ isNamed }) => isNamed))
      units.push({ build, sources: fresh, background: members.filter((member) => done.has(member)), unseen });
    for (const member of fresh) done.add(member);
  };
  const addBuild = (build: Build): void => {
    const members = candidates.filter(({ constraint }) => constraint.allows(build));
    const unseen = candidates.flatMap(
      ({ fullText, constraint, source }) => fullText ?? (constraint.allows(build) ? [] : source.text),
    );
    for (const group of separatePrograms(members)) add(group, build, unseen);
    for (const member of members) done.add(member);
  };
  addBuild({ ...USUAL_BUILD, tags });
  for (const source of sources) {
    const build = done.has(source) || source.constraint.isIgnored ? undefined : source.constraint.findBuild(tags);
    if (build) addBuild(build);
    if (!done.has(source)) add([source], { ...USUAL_BUILD, tags }, []);
  }
  return units;
}

/**
 * A folder of exercises has a `main` in each file, and each is run alone. So are files that declare one type twice.
 * Files that were not named join the others only if no name at all is then declared twice.
 */
function separatePrograms(sources: readonly ParsedSource[]): ParsedSource[][] {
  const named = sources.filter(({ isNamed }) => isNamed);
  if (named.length === 0) return [];
  const isPackage = named.length < sources.length && !clash([...new Set([...named, ...sources])], () => true);
  if (isPackage) return [[...sources]];
  return clash(named, (name, kind) => name === "main" || kind === "type") ? named.map((source) => [source]) : [named];
}

/** It stops at the first clash, so that one file of a thousand programs does not have them all parsed. */
function clash(sources: readonly ParsedSource[], counts: (name: string, kind: string) => boolean): boolean {
  const seen = new Set<string>();
  const namesIn = ({ packageName, decls, script }: File): string[] =>
    decls
      .flatMap((decl) => {
        const names =
          decl.kind === "type" ? [decl.name] : decl.kind === "func" ? (decl.receiver ? [] : [decl.name]) : decl.names;
        return names
          .map(({ name }) => name)
          .filter((name) => name !== "_" && name !== "init" && counts(name, decl.kind));
      })
      .concat(script ? ["main"] : [])
      .map((name) => `${packageName?.name ?? "main"}.${name}`);
  return sources.some((source) => {
    const names = new Set(source.files.flatMap(namesIn));
    const isTaken = [...names].some((name) => seen.has(name));
    for (const name of names) seen.add(name);
    return isTaken;
  });
}
