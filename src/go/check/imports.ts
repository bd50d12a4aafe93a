import { libraryPackage, libraryPackageName, packagesNamed } from "../std/library.js";
import type { File } from "../syntax/ast.js";
import { walk } from "../syntax/walk.js";
import type { Members, PackageName } from "../types/bindings.js";
import { Scope } from "./scope.js";

/** A file's imports, over its package's scope. `siblings` are the other packages under review, by name. */
export function importScope(file: File, packageScope: Scope, siblings: ReadonlyMap<string, Members>): Scope {
  const dotted: Members[] = [];
  const scope = new Scope({
    get: (name) => packageScope.get(name) ?? dotted.map((members) => members.get(name)).find(Boolean),
  });
  for (const { name, path } of file.imports) {
    const usualName = libraryPackageName(path) ?? guessPackageName(path);
    const members = libraryPackage(path) ?? siblings.get(usualName);
    if (name !== ".") scope.set(name ?? usualName, { kind: "package", path, members });
    else if (members) dotted.push(members);
  }
  return scope;
}

function guessPackageName(importPath: string): string {
  const last =
    importPath
      .replace(/\/v\d+$/, "")
      .split("/")
      .at(-1) ?? "";
  return last.replace(/^go-|[-.]go$|\.v\d+$/g, "");
}

/** Finds the packages that a file uses without importing them: the likeliest that has every member it asks for. */
export function unimportedPackages(file: File): (name: string) => PackageName | undefined {
  let used: Map<string, Set<string>> | undefined;
  const found = new Map<string, PackageName | undefined>();
  return (name) => {
    const candidates = packagesNamed(name);
    if (candidates.length === 0 || found.has(name)) return found.get(name);
    const wanted = [...((used ??= selectedNames(file)).get(name) ?? [])];
    const path = candidates.find(
      (candidate) => wanted.length > 0 && wanted.every((member) => libraryPackage(candidate)?.get(member)),
    );
    found.set(name, path === undefined ? undefined : { kind: "package", path, members: libraryPackage(path) });
    return found.get(name);
  };
}

/** For each `a.B` in the file, `B` under `a`, leaving out the functions in which `a` is a variable. */
function selectedNames(file: File): Map<string, Set<string>> {
  const selected = new Map<string, Set<string>>();
  for (const decl of [...file.decls, file.script]) {
    const pairs: [string, string][] = [];
    const locals = new Set<string>();
    walk(decl, (node) => {
      if (node.kind === "selector" && node.operand.kind === "ident") pairs.push([node.operand.name, node.name.name]);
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
    for (const [name, member] of pairs) {
      const isPackageUse = !locals.has(name) || packagesNamed(name).some((path) => libraryPackage(path)?.get(member));
      if (isPackageUse) selected.set(name, (selected.get(name) ?? new Set<string>()).add(member));
    }
  }
  return selected;
}
