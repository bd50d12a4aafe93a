import {
  contains,
  coreType,
  indexOfWord,
  isExported,
  type Decl,
  type Field,
  type ImportedCode,
  type Method,
  type Node,
  type PackageId,
  type Program,
  type Span,
  type Variable,
} from "../../go/index.js";
import { once } from "../../remember.js";
import type { CallInstr, Func, Instr, InstrOf, Operation, Place } from "../ir/ir.js";
import { lowerFunc, lowerInitializer } from "../ir/lower.js";
import { LimitsReached } from "./limits-reached.js";

export type Access = InstrOf<"load" | "store" | "address">;

const NONE: readonly never[] = [];

export function append<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  const values = map.get(key);
  if (values) values.push(value);
  else map.set(key, [value]);
}

export function groupBy<K, V>(values: Iterable<V>, keyOf: (value: V) => K): Map<K, V[]> {
  const groups = new Map<K, V[]>();
  for (const value of values) append(groups, keyOf(value), value);
  return groups;
}

/**
 * A program's functions, lowered, with the indexes that every analysis needs. Those of the module's other packages are
 * lowered when they are first asked for, and no answer depends on which have been so far.
 */
export class Code {
  /** Declarations, literals and the initializers of package-level variables, of the code under review. */
  readonly funcs: Func[] = [];
  /** The code under review is all of a `main` package, and no function has a gap. It may import other packages. */
  readonly isWhole: boolean;
  /** It is whole and imports only what our facts describe, so `all` has every instruction that can make a value. */
  readonly isSelfContained: boolean;
  readonly limitsReached = new LimitsReached();
  private readonly byNode = new Map<Node, Func | undefined>();
  private readonly byOp = new Map<Operation["op"], Instr[]>();
  /** By variable, or by a field's key. */
  private readonly mentions = new Map<unknown, Instr[]>();
  /** The imported variables and fields whose own package has been searched. */
  private readonly searched = new Set<unknown>();
  private readonly soleValues = new Map<Variable, Instr | undefined>();

  constructor(readonly program: Program) {
    for (const info of program.funcs.values())
      if (info.node.kind === "func") this.add(lowerFunc(program, info, undefined));
    for (const file of program.files) {
      if (program.background.has(file)) continue;
      for (const decl of file.decls)
        if (decl.kind === "var" && decl.values.length > 0) this.add(lowerInitializer(program, decl));
    }
    this.isWhole = program.background.size === 0 && this.all("gap").length === 0 && this.funcs.some(isMain);
    this.isSelfContained = this.isWhole && program.imported.size === 0;
  }

  /** Whether a function, or a piece of syntax, is under review and not just imported. */
  isReviewed(what: Func | Span): boolean {
    return !this.program.importedSources.has("node" in what ? what.node.source : what.source);
  }

  /** Whether nothing out of sight can use what is declared here, since it is in a whole `main` package. */
  seesAllUsesOf(declaration: Func | Span | undefined): boolean {
    return this.isWhole && declaration !== undefined && this.isReviewed(declaration);
  }

  /** Whether all that a name's own package does with it is under review. A paste may still be only a part. */
  seesOwnUsesOf(name: string, declaration: Func | Span | undefined): boolean {
    if (!declaration || !this.isReviewed(declaration)) return false;
    // Code is left out of pastes, which are one file. Elsewhere in a package, `// ...` is only a comment.
    const home = "node" in declaration ? declaration.node.source : declaration.source;
    if (this.all("gap").some(({ node }) => node.source === home)) return false;
    const isInBackground = [...this.program.background].some(({ source }) => indexOfWord(source.text, name, 0) >= 0);
    return !isInBackground && !this.program.isMentionedElsewhere(name);
  }

  /** Whether nothing out of sight can use a name, since the program is whole or the name is unexported. */
  seesAllUsesOfName(name: string, declaration: Func | Span | undefined): boolean {
    return this.seesAllUsesOf(declaration) || (!isExported(name) && this.seesOwnUsesOf(name, declaration));
  }

  funcOf(node: Node | undefined): Func | undefined {
    if (!node || this.byNode.has(node)) return node && this.byNode.get(node);
    const pkg = this.program.importedSources.get(node.source);
    const decl = pkg?.fileOf(node)?.decls.find((candidate) => contains(candidate, node));
    if (pkg && decl) this.lowerImported(pkg, decl);
    return this.byNode.get(node);
  }

  /**
   * A package's functions, with their literals and its initializers; none for a library. With `word`, those that do
   * not mention it may be left out, which saves reading all of an imported package.
   */
  funcsOf(id: PackageId, word?: string): Func[] {
    if (id.reviewed) return this.funcs.filter(({ info }) => (info?.pkg ?? id) === id);
    const pkg = id.library ? undefined : this.program.imported.get(id);
    return pkg?.decls(word).flatMap((decl) => withClosures(this.lowerImported(pkg, decl))) ?? [];
  }

  /** The imported package that holds a piece of syntax. */
  importedPackageOf({ source }: Span): PackageId | undefined {
    return this.program.importedSources.get(source)?.id;
  }

  /** In the code under review. */
  all<Op extends Operation["op"]>(op: Op): readonly InstrOf<Op>[] {
    return (this.byOp.get(op) ?? NONE) as InstrOf<Op>[];
  }

  /**
   * What declares a variable, and what loads, stores or takes the address of it or a part of it. For an imported
   * variable, that is in the code under review and in its own package; a third may use an exported one too.
   */
  mentionsOf(variable: Variable): readonly Instr[] {
    if (variable.role === "global") this.search(variable, variable.decl, variable.name);
    return this.mentions.get(variable) ?? NONE;
  }

  /** What loads, stores or takes the address of this field, or a part of it, in any value of its struct. As above. */
  accessesOf(field: Field): readonly Access[] {
    // The way through an embedded field is not written out.
    if (!field.pkg.reviewed) this.search(fieldKey(field), field.decl, field.embedded ? undefined : field.name);
    return (this.mentions.get(fieldKey(field)) ?? NONE) as Access[];
  }

  /** The literals, in the code under review, of the struct that has this field. */
  literalsWith(field: Field): readonly InstrOf<"composite">[] {
    return this.literals().get(fieldKey(field)) ?? NONE;
  }

  /** What literals and assignments put in this field. */
  valuesGivenTo(field: Field): Instr[] {
    return [
      ...this.literalsWith(field).flatMap(({ entries }) => entries.find(({ key }) => key === field.name)?.value ?? []),
      ...this.accessesOf(field).flatMap((access) => (access.op === "store" ? access.value : [])),
    ];
  }

  private readonly literals = once(() => {
    const byField = new Map<unknown, InstrOf<"composite">[]>();
    for (const literal of this.all("composite")) {
      const struct = coreType(literal.type);
      for (const field of struct.kind === "struct" ? struct.fields : []) append(byField, fieldKey(field), literal);
    }
    return byField;
  });

  /** The one value that a local variable ever has. */
  soleValueOf(variable: Variable): Instr | undefined {
    if (!this.soleValues.has(variable)) {
      const [first, ...rest] = this.mentionsOf(variable).filter((instr) => instr.op !== "load");
      this.soleValues.set(variable, first?.op === "declare" && rest.length === 0 ? first.value : undefined);
    }
    return this.soleValues.get(variable);
  }

  /** Looks through local variables that are only names for a value. */
  resolve(value: Instr): Instr {
    while (value.op === "load" && value.place.kind === "variable") {
      const sole = this.soleValueOf(value.place.variable);
      if (!sole || sole.op === "argument") break;
      value = sole;
    }
    return value;
  }

  /** The function that a call certainly runs, if its code is at hand. */
  targetOf({ callee }: CallInstr): Func | undefined {
    if (callee.kind === "function") return this.funcOf(callee.func.decl);
    if (callee.kind === "method") return this.funcOf(callee.method.decl);
    return callee.kind === "value" ? this.funcBehind(callee.value) : undefined;
  }

  /** The function that a function value certainly is. */
  funcBehind(value: Instr): Func | undefined {
    const resolved = this.resolve(value);
    if (resolved.op === "convert" || resolved.op === "box") return this.funcBehind(resolved.value);
    if (resolved.op === "closure") return resolved.func;
    if (resolved.op === "function") return this.funcOf(resolved.func.decl);
    return resolved.op === "methodValue" && !resolved.dynamic ? this.funcOf(resolved.method.decl) : undefined;
  }

  methodOf(func: Func): Method | undefined {
    const type = func.info?.receiver?.type;
    const base = type?.kind === "pointer" ? type.element : type;
    const method =
      base?.kind === "named" && func.node.kind === "func" ? base.origin.methods.get(func.node.name.name) : undefined;
    return method?.decl === func.node ? method : undefined;
  }

  private add(outer: Func): void {
    for (const func of withClosures(outer)) {
      this.funcs.push(func);
      this.byNode.set(func.node, func);
      for (const instr of func.instrs) {
        append(this.byOp, instr.op, instr);
        eachMentioned(instr, (key) => {
          append(this.mentions, key, instr);
        });
      }
    }
  }

  private lowerImported(pkg: ImportedCode, decl: Decl): Func | undefined {
    if (this.byNode.has(decl)) return this.byNode.get(decl);
    this.byNode.set(decl, undefined);
    if (pkg.id.library || (decl.kind !== "func" && (decl.kind !== "var" || decl.values.length === 0))) return undefined;
    pkg.checkBody(decl);
    const info = decl.kind === "func" ? pkg.program.funcs.get(decl) : undefined;
    const outer =
      decl.kind === "var" ? lowerInitializer(pkg.program, decl) : info && lowerFunc(pkg.program, info, undefined);
    for (const func of withClosures(outer)) {
      this.byNode.set(func.node, func);
      for (const instr of func.instrs) {
        eachMentioned(instr, (key, isLocal) => {
          if (isLocal) append(this.mentions, key, instr);
        });
      }
    }
    return outer;
  }

  /** Adds the mentions of an imported variable or field in the package that declares it. */
  private search(wanted: unknown, declaration: Span | undefined, word: string | undefined): void {
    const pkg = declaration && this.importedPackageOf(declaration);
    if (!pkg || this.searched.has(wanted)) return;
    this.searched.add(wanted);
    for (const instr of this.funcsOf(pkg, word).flatMap(({ instrs }) => instrs)) {
      eachMentioned(instr, (key) => {
        if (key === wanted) append(this.mentions, key, instr);
      });
    }
  }
}

/** A function and the literals in it, at any depth. */
export const withClosures = (func: Func | undefined): Func[] =>
  func ? [func, ...func.closures.flatMap(withClosures)] : [];

/** Visits the variable, and the key of each field, that an instruction declares or touches. */
function eachMentioned(instr: Instr, visit: (key: unknown, isLocal: boolean) => void): void {
  if (instr.op === "declare") visit(instr.variable, true);
  if (instr.op !== "load" && instr.op !== "store" && instr.op !== "address") return;
  let place: Place = instr.place;
  while (place.kind === "field" || place.kind === "arrayElement") {
    if (place.kind === "field" && place.field) visit(fieldKey(place.field), false);
    place = place.base;
  }
  if (place.kind === "variable") visit(place.variable, place.variable.role !== "global");
}

/** The same for a field in every instance of a generic struct. */
export const fieldKey = (field: Field): unknown =>
  field.decl?.names.find(({ name }) => name === field.name) ?? field.decl ?? field;

export function isMain({ node, info }: Func): boolean {
  return node.kind === "func" && !node.receiver && (node.name.name === "main" || node === info?.file.script);
}

/** Its return ends the program. Statements on their own may be cut from any function. */
export const isProgram = (func: Func): boolean =>
  isMain(func) && (func.node !== func.info?.file.script || func.info.file.packageName !== undefined);

export const inTestFile = (func: Func): boolean => func.node.source.path.endsWith("_test.go");

/** The declaration that a function literal stands in. */
export const outermost = (func: Func): Func => (func.parent ? outermost(func.parent) : func);

/** The name without its receiver's type; empty for a literal. */
export const shortName = ({ node }: Func): string => (node.kind === "func" ? node.name.name : "");
