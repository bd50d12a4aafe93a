import path from "node:path";
import { libraryPackageName } from "./facts/library.js";
import { ancestorsOf, goFilesOf, isTestFile, type FileSource } from "./file-source.js";
import { goVersionOf, parseModFile, type ModFile, type Replacement } from "./go-mod.js";
import { inferRoot, type Root } from "./gopath.js";
import { below, hasHost, joinImportPath } from "./import-paths.js";
import { headerOf } from "./outline.js";

/** Where an imported package is. */
export interface Location extends Root {
  /** It is in `vendor` or the module cache, so only its declarations are read. */
  library: boolean;
}

export interface Module extends ModFile {
  folder: string;
  goVersion: string;
}

/** Finds and reads each go.mod and go.work once. */
export class ModFiles {
  private readonly known = new Map<string, Module | undefined>();

  constructor(private readonly files: FileSource) {}

  at(folder: string, name = "go.mod"): Module | undefined {
    const file = path.posix.join(folder, name);
    if (!this.known.has(file)) {
      const text = this.files.read(file);
      this.known.set(file, text === undefined ? text : { ...parseModFile(text), folder, goVersion: goVersionOf(text) });
    }
    return this.known.get(file);
  }

  nearest(folder: string, name?: string): Module | undefined {
    for (const at of ancestorsOf(folder)) if (this.at(at, name)) return this.at(at, name);
    return undefined;
  }
}

/** Resolves import paths as the go command does when it is run in one folder. */
export class Workspace {
  readonly module: Module | undefined;
  /** Of the folder. Undefined if nothing says. */
  readonly importPath: string | undefined;
  /** The modules that are worked on, the folder's own first. */
  private readonly members: Module[];
  private readonly replaces: Replacement[];
  /** What is read with its bodies: the members, and the folders that `replace` lines name. Longest path first. */
  private readonly roots: Root[];
  private readonly vendors: string[];

  constructor(
    private readonly files: FileSource,
    readonly folder: string,
    private readonly modFiles = new ModFiles(files),
  ) {
    const module = (this.module = modFiles.nearest(folder));
    const nearestWork = module && modFiles.nearest(module.folder, "go.work");
    const used = nearestWork?.uses.flatMap((use) => modFiles.at(resolve(nearestWork.folder, use)) ?? []) ?? [];
    const work = module && used.includes(module) ? [nearestWork ?? []].flat() : [];
    this.members = module ? [...new Set([module, ...(work.length > 0 ? used : [])])] : [];
    this.replaces = [...work, ...this.members].flatMap(({ folder: base, replaces }) =>
      replaces.map((line) => (line.newVersion ? line : { ...line, newPath: resolve(base, line.newPath) })),
    );
    // The go command's own source may import the standard library's internal packages.
    const std = module?.module === "cmd" ? modFiles.at(path.posix.dirname(module.folder)) : undefined;
    if (std?.module === "std") this.members.push(std);
    const own = module ? this.members.flatMap(rootOf) : [inferRoot(files, folder) ?? []].flat();
    const replaced = this.replaces
      .filter((line) => !line.newVersion && line === this.replacementOf(line.path, this.versionOf(line.path)))
      .map((line) => ({ folder: line.newPath, path: line.path }));
    this.roots = [...own, ...replaced].sort((a, b) => b.path.length - a.path.length);
    this.importPath = own[0] && joinImportPath(own[0].path, below(own[0].folder, folder));
    const tops = module
      ? [...work, module].map((file) => file.folder)
      : ancestorsOf(folder, files.repositoryOf(folder));
    this.vendors = tops.map((top) => path.posix.join(top, "vendor"));
  }

  /** Undefined for a package that is not at hand, and for one that our facts describe. `from` imports it. */
  locate(importPath: string, from = this.folder): Location | undefined {
    if (libraryPackageName(importPath) !== undefined) return undefined;
    for (const location of this.candidates(importPath, from))
      if (goFilesOf(this.files, location.folder).some((file) => !isTestFile(file))) return location;
    return undefined;
  }

  /** Whether the module asks for a draft of a new major version, whose types may be nothing like the released ones. */
  requiresDraftOf(importPath: string): boolean {
    return ancestorsOf(importPath).some((module) => /^v(?:[2-9]|\d\d+)\.0\.0-/.test(this.versionOf(module) ?? ""));
  }

  /** Where a package would be if it is one of those that are read with their bodies, likeliest first. */
  ownFolders(importPath: string): string[] {
    return this.roots.flatMap((root) => {
      const rest = root.path === "" && hasHost(importPath) ? undefined : below(root.path, importPath);
      if (rest === undefined) return [];
      const folder = path.posix.join(root.folder, rest);
      // A go.mod on the way starts another module.
      return !this.module || this.modFiles.nearest(folder)?.folder === root.folder ? folder : [];
    });
  }

  private *candidates(importPath: string, from: string): Iterable<Location> {
    if (/^\.\.?(?:\/|$)/.test(importPath)) {
      const folder = resolve(from, importPath);
      if (!this.module) yield { folder, path: folder, library: false };
      return;
    }
    if (importPath.split("/").some((part) => /^\.{0,2}$/.test(part))) return;
    for (const folder of this.ownFolders(importPath)) yield { folder, path: importPath, library: false };
    for (const folder of [
      ...this.vendors.map((vendor) => path.posix.join(vendor, importPath)),
      ...this.inModuleCache(importPath, from),
    ])
      yield { folder, path: importPath, library: true };
  }

  private inModuleCache(importPath: string, from: string): string[] {
    const cache = this.files.moduleCache;
    if (cache === undefined) return [];
    return ancestorsOf(importPath).flatMap((module) => {
      // Before Go 1.17, a go.mod did not list what its dependencies need.
      const required = this.versionOf(module) ?? this.modFiles.nearest(from)?.requires.get(module);
      const { newPath = module, newVersion = required } = this.replacementOf(module, required) ?? {};
      if (required === undefined || newVersion === undefined) return [];
      const escaped = `${newPath}@${newVersion}`.replace(/[A-Z]/g, (capital) => `!${capital.toLowerCase()}`);
      return path.posix.join(cache, escaped, below(module, importPath) ?? "");
    });
  }

  private versionOf(module: string): string | undefined {
    return this.members.map(({ requires }) => requires.get(module)).find(Boolean);
  }

  private replacementOf(module: string, version: string | undefined): Replacement | undefined {
    const lines = this.replaces.filter((line) => line.path === module);
    return lines.find((line) => line.version === version) ?? lines.find((line) => line.version === undefined);
  }
}

/** The standard library's module is not part of its import paths. */
const rootOf = ({ folder, module }: Module): Root[] =>
  module === undefined ? [] : [{ folder, path: module === "std" ? "" : module }];

function resolve(base: string, written: string): string {
  const folder = written.replaceAll("\\", "/");
  const joined = /^(?:[A-Za-z]:)?\//.test(folder) ? path.posix.normalize(folder) : path.posix.join(base, folder);
  return joined.replace(/(?<=.)\/$/, "");
}

/**
 * The packages that some files import directly, as far as `files` lists them. It needs the text of the go.mod and
 * go.work files, and only the names of the others. It does not load the parser.
 */
export function importedFolders(files: FileSource, importers: readonly { path: string; text: string }[]): Location[] {
  const modFiles = new ModFiles(files);
  const workspaces = new Map<string, Workspace>();
  const found = new Map<string, Location>();
  for (const { path: file, text } of importers) {
    const folder = path.posix.dirname(file);
    const workspace = workspaces.get(folder) ?? new Workspace(files, folder, modFiles);
    workspaces.set(folder, workspace);
    for (const line of headerOf(text).imports) {
      const location = workspace.locate(line.path);
      if (location && location.folder !== folder) found.set(location.folder, location);
    }
  }
  return [...found.values()];
}
