import type { Field, Method, Node, Program, Variable } from "../go/index.js";
import type { CallInstr, Func, Instr, InstrOf, Operation, Place } from "./ir/ir.js";
import { lowerFunc, lowerInitializer } from "./ir/lower.js";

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

/** A program's functions, lowered, with the indexes that every analysis needs. */
export class Code {
  /** Declarations, literals and the initializers of package-level variables. */
  readonly funcs: Func[] = [];
  /** The code is a whole program: it has a `main`, and no function has a gap. */
  readonly isWhole: boolean;
  private readonly byNode = new Map<Node, Func>();
  private readonly byOp = new Map<Operation["op"], Instr[]>();
  private readonly byVariable = new Map<Variable, Instr[]>();
  private readonly byField = new Map<unknown, Access[]>();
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
  }

  funcOf(node: Node | undefined): Func | undefined {
    return node && this.byNode.get(node);
  }

  all<Op extends Operation["op"]>(op: Op): readonly InstrOf<Op>[] {
    return (this.byOp.get(op) ?? NONE) as InstrOf<Op>[];
  }

  /** What declares a variable, and what loads, stores or takes the address of it or a part of it. */
  mentionsOf(variable: Variable): readonly Instr[] {
    return this.byVariable.get(variable) ?? NONE;
  }

  /** What loads, stores or takes the address of this field, or a part of it, in any value of its struct. */
  accessesOf(field: Field): readonly Access[] {
    return this.byField.get(fieldKey(field)) ?? NONE;
  }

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

  private add(func: Func): void {
    this.funcs.push(func);
    this.byNode.set(func.node, func);
    for (const instr of func.instrs) {
      append(this.byOp, instr.op, instr);
      if (instr.op === "declare") append(this.byVariable, instr.variable, instr);
      else if (instr.op === "load" || instr.op === "store" || instr.op === "address") this.index(instr);
    }
    for (const closure of func.closures) this.add(closure);
  }

  private index(access: Access): void {
    let place: Place = access.place;
    while (place.kind === "field" || place.kind === "arrayElement") {
      if (place.kind === "field" && place.field) append(this.byField, fieldKey(place.field), access);
      place = place.base;
    }
    if (place.kind === "variable") append(this.byVariable, place.variable, access);
  }
}

/** The same for a field in every instance of a generic struct. */
export const fieldKey = (field: Field): unknown =>
  field.decl?.names.find(({ name }) => name === field.name) ?? field.decl ?? field;

export function isMain({ node, info }: Func): boolean {
  return node.kind === "func" && !node.receiver && (node.name.name === "main" || node === info?.file.script);
}

export const inTestFile = (func: Func): boolean => func.node.source.path.endsWith("_test.go");

/** The declaration that a function literal stands in. */
export const outermost = (func: Func): Func => (func.parent ? outermost(func.parent) : func);

/** The name without its receiver's type; empty for a literal. */
export const shortName = ({ node }: Func): string => (node.kind === "func" ? node.name.name : "");
