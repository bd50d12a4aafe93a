import type { LazyFile } from "../load/lazy-file.js";
import type { Importer, PackageSource } from "../load/loader.js";
import type { Piece } from "../load/outline.js";
import type { Decl, File } from "../syntax/ast.js";
import type { Span } from "../syntax/source.js";
import { lazy, type Binding, type Members } from "../types/bindings.js";
import { isExported, signatureOf, UNKNOWN, type Method, type NamedType, type PackageId } from "../types/types.js";
import type { ImportTarget } from "./imports.js";
import { declareMethod } from "./methods.js";
import { declareAtPackageLevel, fileEnv, type Package } from "./package-level.js";
import { Program, type ImportedCode } from "./program.js";
import { Scope, UNIVERSE, type Env } from "./scope.js";

/** The packages that one program imports from source, directly or not. */
export class ImportedPackages {
  private readonly byPath = new Map<string, ImportTarget | undefined>();
  private readonly byFolder = new Map<string, ImportTarget | undefined>();

  constructor(
    private readonly program: Program,
    readonly importer: Importer,
    /** The package under review, which its external tests and their helpers import. */
    reviewed: ImportTarget | undefined,
  ) {
    if (reviewed) this.byFolder.set(importer.workspace.folder, reviewed);
  }

  resolve(importPath: string, from?: string): ImportTarget | undefined {
    const key = importPath.startsWith(".") ? `${from ?? ""} ${importPath}` : importPath;
    if (!this.byPath.has(key)) this.byPath.set(key, this.load(importPath, from));
    return this.byPath.get(key);
  }

  private load(importPath: string, from: string | undefined): ImportTarget | undefined {
    const location = this.importer.workspace.locate(importPath, from);
    if (!location) return undefined;
    if (!this.byFolder.has(location.folder)) {
      const source = this.importer.load(location);
      const pkg = source && new ImportedPackage(source, this.program, this);
      this.byFolder.set(location.folder, pkg);
      if (pkg) this.program.imported.set(pkg.id, pkg);
      for (const file of source?.files ?? []) if (pkg) this.program.importedSources.set(file.source, pkg);
    }
    return this.byFolder.get(location.folder);
  }
}

interface Entry {
  file: LazyFile;
  piece: Piece;
}

/** A package whose names are declared, and whose bodies are checked, one at a time as they are wanted. */
class ImportedPackage implements ImportTarget, ImportedCode, Package {
  readonly name: string;
  readonly id: PackageId;
  readonly program: Program;
  readonly scope = new Scope({ get: (name) => this.member(name) ?? UNIVERSE.get(name) });
  readonly members: Members = { get: (name) => (isExported(name) ? this.member(name) : undefined) };
  readonly undeclared = new Map();
  /** Under `T.` are the methods of `T`. */
  private readonly entries = new Map<string, Entry[]>();
  private readonly envs = new Map<LazyFile, Env>();
  /** With the method that the piece declares, if any. */
  private readonly declared = new Map<Piece, Method | undefined>();
  private readonly unchecked = new Map<Decl, () => void>();

  constructor(
    private readonly source: PackageSource,
    importer: Program,
    private readonly others: ImportedPackages,
  ) {
    this.name = source.name;
    this.id = { path: source.path, name: source.name, library: source.library, reviewed: false };
    this.program = new Program([], undefined, undefined, importer);
    const aliases = new Map(source.files.flatMap(({ outline }) => [...outline.aliases]));
    for (const file of source.files) {
      for (const piece of file.outline.pieces) {
        const type = piece.receiver?.type;
        for (const key of type === undefined ? piece.names : [`${aliases.get(type) ?? type}.`]) {
          const known = this.entries.get(key);
          if (known) known.push({ file, piece });
          else this.entries.set(key, [{ file, piece }]);
        }
      }
    }
  }

  decls(word?: string): Decl[] {
    return this.source.files.flatMap((file) =>
      (word === undefined ? file.outline.pieces : file.piecesMentioning(word)).flatMap((piece) => {
        this.declare({ file, piece });
        return file.declsOf(piece);
      }),
    );
  }

  checkBody(decl: Decl): void {
    const finish = this.unchecked.get(decl);
    this.unchecked.delete(decl);
    finish?.();
  }

  fileOf({ source }: Span): File | undefined {
    for (const [file, env] of this.envs) if (file.source === source) return env.file;
    return undefined;
  }

  private member(name: string): Binding | undefined {
    if (!this.scope.own(name)) for (const entry of this.entries.get(name) ?? []) this.declare(entry);
    return this.scope.own(name);
  }

  private declare({ file, piece }: Entry): Method | undefined {
    if (this.declared.has(piece)) return this.declared.get(piece);
    this.declared.set(piece, undefined);
    const env = this.envOf(file);
    for (const decl of file.declsOf(piece)) {
      env.file.decls.push(decl);
      const method = decl.kind === "func" && decl.receiver && declareMethod(env, this.scope, decl, decl.receiver);
      const finish = method ? method.finish : declareAtPackageLevel(env, this, decl);
      if (method) this.declared.set(piece, method.method);
      if (finish && !this.id.library) this.unchecked.set(decl, finish);
      const binding = decl.kind === "type" && !decl.alias ? this.program.bindingOf(decl.name) : undefined;
      if (binding?.kind === "type" && binding.type.kind === "named") this.attachMethods(binding.type);
    }
    return this.declared.get(piece);
  }

  /** The outline tells a method set, so a method is parsed only when its signature or its body is wanted. */
  private attachMethods(owner: NamedType): void {
    for (const entry of this.entries.get(`${owner.name}.`) ?? []) {
      const [name = "_"] = entry.piece.names;
      const declared = lazy(() => this.declare(entry), undefined);
      if (name === "_") continue;
      owner.methods.set(name, {
        kind: "method",
        name,
        pkg: this.id,
        pointerReceiver: entry.piece.receiver?.isPointer === true,
        owner,
        get signature() {
          return declared()?.signature ?? signatureOf([], [UNKNOWN]);
        },
        get decl() {
          return declared()?.decl;
        },
      });
    }
  }

  private envOf(lazyFile: LazyFile): Env {
    let env = this.envs.get(lazyFile);
    if (!env) {
      const { source, header } = lazyFile;
      const file: File = {
        source,
        packageName: { kind: "ident", source, pos: 0, end: 0, name: this.name },
        imports: header.imports.map((line) => ({ kind: "import", source, ...line })),
        decls: [],
        script: undefined,
        comments: [],
        gaps: [],
      };
      const at = (path: string): ImportTarget | undefined => this.others.resolve(path, this.source.folder);
      const isDraft = (path: string): boolean => this.others.importer.workspace.requiresDraftOf(path);
      this.envs.set(lazyFile, (env = fileEnv(this.program, file, this, { at, named: () => undefined, isDraft })));
    }
    return env;
  }
}
