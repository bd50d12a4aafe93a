import type { Importer } from "../load/loader.js";
import type { Decl, File } from "../syntax/ast.js";
import { UNRESOLVED, type Variable } from "../types/bindings.js";
import type { PackageId } from "../types/types.js";
import { ImportedPackages } from "./imported.js";
import type { Imports, ImportTarget } from "./imports.js";
import { declareMethod } from "./methods.js";
import { declareAtPackageLevel, fileEnv, type Package } from "./package-level.js";
import { Program } from "./program.js";
import { Scope, UNIVERSE, type Env } from "./scope.js";

export interface CheckOptions {
  /** Those of the files that lend their declarations, but whose function bodies are not looked at. */
  background?: ReadonlySet<File>;
  /** The texts of the package's files that are not among them, or not in full. */
  unseen?: readonly string[];
  /** For the files of one folder. Without it they can import only each other, by name, and the standard library. */
  importer?: Importer | undefined;
  /** For the files of several folders, the import path of each one's folder. */
  importPathOf?: ((file: File) => string | undefined) | undefined;
}

/** Works out what the code means, as far as it can be known. It reports nothing, and never fails on wrong code. */
export function check(files: readonly File[], options: CheckOptions = {}): Program {
  const { background, unseen, importer, importPathOf = () => importer?.workspace.importPath } = options;
  const program = new Program(files, background, unseen);
  const packages = new Map<string, Package>();
  const defaultName = files.find((file) => file.packageName)?.packageName?.name ?? "main";
  const packageOf = (file: File): Package => {
    const name = file.packageName?.name ?? defaultName;
    const folderPath = importPathOf(file);
    const path = folderPath ? folderPath + (name.endsWith("_test") ? "_test" : "") : name;
    const pkg = packages.get(`${path} ${name}`) ?? {
      id: { path, name, library: false, reviewed: true },
      scope: new Scope(UNIVERSE),
      undeclared: new Map<string, Variable>(),
    };
    packages.set(`${path} ${name}`, pkg);
    return pkg;
  };
  const owners = files.map((file) => ({ file, pkg: packageOf(file) }));

  const all = [...packages.values()];
  const importable = all.find(({ id }) => !id.name.endsWith("_test"));
  const imported = importer && new ImportedPackages(program, importer, importable && asTarget(importable));
  const units = owners.map(({ file, pkg }) => {
    const other = (test: (id: PackageId) => boolean): ImportTarget | undefined => {
      const found = all.find((each) => each !== pkg && test(each.id));
      return found && asTarget(found);
    };
    const hasPaths = importPathOf(file) !== undefined;
    const imports: Imports = {
      at: (path) => (imported ? imported.resolve(path) : hasPaths ? other((id) => id.path === path) : undefined),
      named: (name) => (hasPaths ? undefined : other((id) => id.name === name)),
      isDraft: (path) => importer?.workspace.requiresDraftOf(path) ?? false,
    };
    hideRedeclaredBuiltins(file, pkg);
    return { pkg, env: fileEnv(program, file, pkg, imports) };
  });

  // Names first, then methods, and only then anything that has to know a type: order does not matter at package level.
  const later: (() => void)[] = [];
  const eachDecl = (visit: (env: Env, pkg: Package, decl: Decl) => (() => void) | undefined): void => {
    for (const { env, pkg } of units) {
      for (const decl of env.file.script ? [...env.file.decls, env.file.script] : env.file.decls) {
        const finish = visit(env, pkg, decl);
        if (finish && !program.background.has(env.file)) later.push(finish);
      }
    }
  };
  eachDecl(declareAtPackageLevel);
  eachDecl((env, pkg, decl) =>
    decl.kind === "func" && decl.receiver ? declareMethod(env, pkg.scope, decl, decl.receiver).finish : undefined,
  );
  for (const finish of later) finish();
  return program;
}

const asTarget = ({ id, scope }: Package): ImportTarget => ({
  name: id.name,
  members: { get: (member) => scope.own(member) },
});

/** A declaration that did not parse may have taken the name of a built-in. */
function hideRedeclaredBuiltins(file: File, pkg: Package): void {
  for (const gap of file.gaps)
    if (!file.decls.some((decl) => decl.pos <= gap.pos && gap.end <= decl.end)) {
      for (const name of gap.declares) if (UNIVERSE.get(name)) pkg.scope.set(name, UNRESOLVED);
    }
}
