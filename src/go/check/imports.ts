import { libraryPackage, libraryPackageName, packagesNamed, thirdPartyPackage } from "../load/facts/library.js";
import { isExportedBy, thirdPartiesNamed, thirdPartyAt } from "../load/facts/third-party.js";
import { guessPackageName, hasHost } from "../load/import-paths.js";
import type { File, Import } from "../syntax/ast.js";
import { walk } from "../syntax/walk.js";
import type { Binding, Members, PackageName } from "../types/bindings.js";
import { isInterface } from "../types/types.js";
import { Scope } from "./scope.js";

export interface ImportTarget {
  name: string;
  members: Members;
}

/** The packages beyond our facts that a file can import. */
export interface Imports {
  at(importPath: string): ImportTarget | undefined;
  /** Another package under review, where import paths are not known. */
  named(name: string): ImportTarget | undefined;
  /** Our facts are of a release, and say nothing about this version. */
  isDraft(importPath: string): boolean;
}

/** A file's imports, over its package's scope. A package is looked for when its name is first used. */
export function importScope(file: File, packageScope: Scope, imports: Imports): Scope {
  const usualName = (path: string): string =>
    libraryPackageName(path) ?? thirdPartyAt(path)?.name ?? guessPackageName(path);
  const targetOf = ({ path }: Import): ImportTarget | undefined => {
    const members = libraryPackage(path);
    return members
      ? { name: usualName(path), members }
      : (imports.at(path) ??
          imports.named(usualName(path)) ??
          (imports.isDraft(path) ? undefined : thirdPartyPackage(path)));
  };
  const imported = (name: string, among: readonly Import[]): PackageName | undefined => {
    const line = among.findLast((each) => (each.name ?? targetOf(each)?.name ?? usualName(each.path)) === name);
    return line && { kind: "package", path: line.path, members: targetOf(line)?.members };
  };
  const expected = new Map(file.imports.map((line) => [line.name ?? usualName(line.path), line]));
  const dotted = file.imports.filter(({ name }) => name === ".");

  const find = (name: string): Binding | undefined => {
    const line = name === "_" ? undefined : expected.get(name);
    const pkg = line && imported(name, [line]);
    if (pkg) scope.set(name, pkg);
    return (
      pkg ??
      packageScope.get(name) ??
      dotted.map((each) => targetOf(each)?.members.get(name)).find(Boolean) ??
      // A package need not have the name that its path suggests.
      imported(name, file.imports)
    );
  };
  const scope = new Scope({ get: find });
  return scope;
}

/** Finds the packages that a file uses without importing them: the likeliest that has every member it asks for. */
export function unimportedPackages(file: File): (name: string) => PackageName | undefined {
  let used: Map<string, Selected[]> | undefined;
  const found = new Map<string, PackageName | undefined>();
  return (name) => {
    if (found.has(name) || packagesNamed(name).length + thirdPartiesNamed(name).length === 0) return found.get(name);
    const wanted = (used ??= selectedNames(file)).get(name) ?? [];
    // `go-testing-interface` is package `testing`, and then the name that its path suggests is never used.
    const mayBeImported = file.imports.some(({ name: alias, path }) => {
      const usual = guessPackageName(path);
      return alias === undefined && hasHost(path) && !used?.has(usual) && usual.split(/[-._]/).includes(name);
    });
    found.set(
      name,
      wanted.length === 0 || mayBeImported
        ? undefined
        : (standardPackage(name, wanted) ?? likeliestThirdParty(name, wanted)),
    );
    return found.get(name);
  };
}

interface Selected {
  member: string;
  isStarred: boolean;
}

function standardPackage(name: string, wanted: readonly Selected[]): PackageName | undefined {
  const path = packagesNamed(name).find((each) => wanted.every(({ member }) => libraryPackage(each)?.get(member)));
  return path === undefined ? undefined : { kind: "package", path, members: libraryPackage(path) };
}

/** Versions differ, so most of the members will do. Of two versions, the one whose `*` goes with a struct wins. */
function likeliestThirdParty(name: string, wanted: readonly Selected[]): PackageName | undefined {
  // `log.Fatal` is not zerolog's just because `log.Info` is not the standard library's.
  if (wanted.some(({ member }) => packagesNamed(name).some((path) => libraryPackage(path)?.get(member))))
    return undefined;
  const scored = thirdPartiesNamed(name).flatMap((path) => {
    const members = thirdPartyPackage(path)?.members;
    const known = wanted.filter(({ member }) => isExportedBy(path, member));
    const fitting = known.filter(({ member, isStarred }) => {
      const binding = members?.get(member);
      return binding?.kind !== "type" || isInterface(binding.type) !== isStarred;
    });
    return known.length * 2 > wanted.length
      ? [{ path, members, score: known.length + fitting.length / wanted.length }]
      : [];
  });
  const [best] = scored.toSorted((a, b) => b.score - a.score);
  return best && { kind: "package", path: best.path, members: best.members };
}

/** For each `a.B` in the file, `B` under `a`, leaving out the functions in which `a` is a variable. */
function selectedNames(file: File): Map<string, Selected[]> {
  const selected = new Map<string, Selected[]>();
  for (const decl of [...file.decls, file.script]) {
    const pairs: [string, Selected][] = [];
    const starred = new Set<unknown>();
    const locals = new Set<string>();
    walk(decl, (node) => {
      if (node.kind === "star") starred.add(node.operand);
      if (node.kind === "selector" && node.operand.kind === "ident")
        pairs.push([node.operand.name, { member: node.name.name, isStarred: starred.has(node) }]);
      const declared =
        node.kind === "field" || node.kind === "var"
          ? node.names
          : node.kind === "assign"
            ? node.targets
            : node.kind === "range"
              ? [node.key, node.value]
              : [];
      for (const name of declared) if (name?.kind === "ident") locals.add(name.name);
    });
    for (const [name, use] of pairs) {
      const isPackageUse =
        !locals.has(name) ||
        packagesNamed(name).some((path) => libraryPackage(path)?.get(use.member)) ||
        thirdPartiesNamed(name).some((path) => isExportedBy(path, use.member));
      if (!isPackageUse) continue;
      if (!selected.has(name)) selected.set(name, []);
      selected.get(name)?.push(use);
    }
  }
  return selected;
}
