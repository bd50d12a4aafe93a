import type { Decl, File, FuncDecl, Ident } from "../syntax/ast.js";
import { lazy, UNRESOLVED, type Binding, type Members, type Variable } from "../types/bindings.js";
import { signatureOf, UNKNOWN, type PackageId } from "../types/types.js";
import { constantsOf, typeNameOf, variableTypes } from "./declarations.js";
import { checkBody, funcHeader } from "./functions.js";
import { importScope, unimportedPackages } from "./imports.js";
import { declareMethod } from "./methods.js";
import { Program } from "./program.js";
import { Scope, UNIVERSE, type Env } from "./scope.js";

interface Package {
  id: PackageId;
  scope: Scope;
  undeclared: Map<string, Variable>;
}

/** Works out what the code means, as far as it can be known. It reports nothing, and never fails on wrong code. */
export function check(files: readonly File[], background: ReadonlySet<File> = new Set()): Program {
  const program = new Program(files, background);
  const packages = new Map<string, Package>();
  const defaultName = files.find((file) => file.packageName)?.packageName?.name ?? "main";
  const packageOf = (file: File): Package => {
    const name = file.packageName?.name ?? defaultName;
    const pkg = packages.get(name) ?? {
      id: { path: name, name, library: false },
      scope: new Scope(UNIVERSE),
      undeclared: new Map<string, Variable>(),
    };
    packages.set(name, pkg);
    return pkg;
  };
  const units = files
    .map((file) => ({ file, pkg: packageOf(file) }))
    .map(({ file, pkg }) => {
      return { pkg, env: fileEnv(program, file, pkg, packages) };
    });

  // Names first, then methods, and only then anything that has to know a type: order does not matter at package level.
  const later: (() => void)[] = [];
  const eachDecl = (visit: (env: Env, pkg: Package, decl: Decl) => (() => void) | undefined): void => {
    for (const { env, pkg } of units) {
      for (const decl of env.file.script ? [...env.file.decls, env.file.script] : env.file.decls) {
        const finish = visit(env, pkg, decl);
        if (finish && !background.has(env.file)) later.push(finish);
      }
    }
  };
  eachDecl(declareAtPackageLevel);
  eachDecl((env, pkg, decl) =>
    decl.kind === "func" && decl.receiver ? declareMethod(env, pkg.scope, decl, decl.receiver) : undefined,
  );
  for (const finish of later) finish();
  return program;
}

function fileEnv(program: Program, file: File, pkg: Package, packages: ReadonlyMap<string, Package>): Env {
  const siblings = new Map<string, Members>();
  for (const [name, other] of packages)
    if (other !== pkg) siblings.set(name, { get: (member) => other.scope.own(member) });
  const unimported = unimportedPackages(file);
  const fallback = (ident: Ident): Binding => {
    const { name } = ident;
    const members = siblings.get(name);
    const known = members
      ? ({ kind: "package", path: name, members } as const)
      : (unimported(name) ?? pkg.undeclared.get(name));
    if (known) return known;
    const variable: Variable = {
      kind: "variable",
      name,
      type: UNKNOWN,
      role: "undeclared",
      owner: undefined,
      decl: undefined,
    };
    pkg.undeclared.set(name, variable);
    program.undeclared.set(variable, ident);
    return variable;
  };
  for (const gap of file.gaps)
    if (!file.decls.some((decl) => decl.pos <= gap.pos && gap.end <= decl.end)) {
      for (const name of gap.declares) if (UNIVERSE.get(name)) pkg.scope.set(name, UNRESOLVED);
    }
  return { program, pkg: pkg.id, file, scope: importScope(file, pkg.scope, siblings), fallback, func: undefined };
}

/** Declares lazily, and returns the work that checks the declaration in full. */
function declareAtPackageLevel(env: Env, pkg: Package, decl: Decl): (() => void) | undefined {
  const declare = (name: Ident, binding: Binding): void => {
    const isDuplicate = pkg.scope.own(name.name) !== undefined;
    if (isDuplicate && name.name !== "init") env.program.duplicates.add(name.name);
    pkg.scope.set(name.name, isDuplicate ? UNRESOLVED : binding);
    env.program.bindings.set(name, binding);
  };
  switch (decl.kind) {
    case "type": {
      const { binding, finish } = typeNameOf(env, decl);
      declare(decl.name, binding);
      return finish;
    }
    case "const": {
      const constants = constantsOf(env, decl);
      for (const [name, constant] of constants) declare(name, constant);
      return () => constants.map(([, constant]) => constant.type);
    }
    case "var": {
      const { types, finish } = variableTypes(env, decl);
      decl.names.forEach((name, at) => {
        const variable: Variable = {
          kind: "variable",
          name: name.name,
          role: "global",
          owner: undefined,
          decl: name,
          spec: decl,
          get type() {
            return types()[at] ?? UNKNOWN;
          },
        };
        declare(name, variable);
        env.program.globals.push(variable);
      });
      return finish;
    }
    case "func":
      return decl.receiver ? undefined : declareFunc(env, decl, declare);
  }
}

function declareFunc(env: Env, decl: FuncDecl, declare: (name: Ident, binding: Binding) => void): () => void {
  const header = lazy(() => funcHeader(env, decl), { env, signature: signatureOf([], [UNKNOWN]) });
  if (decl !== env.file.script) {
    declare(decl.name, {
      kind: "func",
      name: decl.name.name,
      pkg: env.pkg,
      decl,
      get type() {
        return header().signature;
      },
    });
  }
  return () => {
    checkBody(header().env, decl, header().signature, undefined);
  };
}
