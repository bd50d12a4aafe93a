import type { ConstSpec, FuncDecl, FuncLit, Ident, VarSpec } from "../syntax/ast.js";
import type { Constant } from "./constant.js";
import type { PackageId, Signature, Type, TypeParam } from "./types.js";

export interface Variable {
  kind: "variable";
  name: string;
  readonly type: Type;
  /** `undeclared` is a name used but not declared in the code at hand. `hidden` is made up by the analysis. */
  role: "global" | "undeclared" | "local" | "receiver" | "param" | "result" | "loop" | "range" | "hidden";
  /** The function that declares it; absent at package level. */
  owner: FuncDecl | FuncLit | undefined;
  decl: Ident | undefined;
  spec?: VarSpec;
  /** Set for a library's variable. */
  pkg?: PackageId;
}

export interface NamedConstant {
  kind: "constant";
  name: string;
  readonly type: Type;
  readonly value: Constant | undefined;
  spec?: ConstSpec;
}

export interface TypeName {
  kind: "type";
  name: string;
  readonly type: Type;
  /** Of a generic alias. A generic named type holds its own. */
  aliasParams?: TypeParam[];
}

export interface Func {
  kind: "func";
  name: string;
  pkg: PackageId;
  readonly type: Signature;
  decl: FuncDecl | undefined;
}

export interface Builtin {
  kind: "builtin";
  name: string;
}

export interface PackageName {
  kind: "package";
  path: string;
  /** Absent for a package that we know nothing about. */
  members: Members | undefined;
}

/** A name whose meaning was lost with code that did not parse, or that is declared twice. */
export interface Unresolved {
  kind: "unresolved";
}

export type Binding = Variable | NamedConstant | TypeName | Func | Builtin | PackageName | Unresolved;

export interface Members {
  get(name: string): Binding | undefined;
}

export const UNRESOLVED: Unresolved = { kind: "unresolved" };

/** Computes a value on first use. While that runs, a use from inside it gets `ifCyclic`. */
export function lazy<T>(compute: () => T, ifCyclic: T): () => T {
  let state: { value: T } | undefined;
  return () => {
    if (!state) {
      state = { value: ifCyclic };
      state = { value: compute() };
    }
    return state.value;
  };
}
