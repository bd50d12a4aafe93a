import { groupBy } from "../../src/flow/index.js";
import type { FieldDecl, FuncDecl, Method, NamedType, Program } from "../../src/go/index.js";

export interface DeclaredMethod {
  method: Method;
  decl: FuncDecl;
  receiver: FieldDecl;
}

/** Each type of the code under review that has methods, with them in the order of their declarations. */
export function methodsByType(program: Program): [NamedType, DeclaredMethod[]][] {
  const methods = program.methods.flatMap(({ method, decl }) =>
    decl.receiver && method.owner?.methods.get(method.name) === method
      ? [{ method, decl, receiver: decl.receiver }]
      : [],
  );
  return [...groupBy(methods, ({ method }) => method.owner)].flatMap(([owner, own]) => (owner ? [[owner, own]] : []));
}
