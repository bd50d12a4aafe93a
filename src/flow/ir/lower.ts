import {
  typeNameIn,
  walk,
  type FuncInfo,
  type Node,
  type Program,
  type Variable,
  type VarSpec,
} from "../../go/index.js";
import { Builder } from "./builder.js";
import type { Block, Func } from "./ir.js";
import { lowerValues } from "./lower-assignments.js";
import { lowerReturn, lowerStatements } from "./lower-statements.js";

export function lowerFunc(program: Program, info: FuncInfo, parent: Func | undefined): Func {
  const { node } = info;
  const b = new Builder(program, emptyFunc(nameOf(info, parent), node, info, parent));
  const declare = (variable: Variable, index?: number): void => {
    const at = variable.decl ?? node;
    const value = b.emit(index === undefined ? { op: "zero" } : { op: "argument", index }, at, variable.type);
    b.emit({ op: "declare", variable, value }, at);
  };
  if (info.receiver) declare(info.receiver, -1);
  info.params.forEach(declare);
  for (const result of info.results) if (result.decl) declare(result);
  walk(node.body, (inner) => {
    b.hasDefer ||= inner.kind === "defer";
    return !b.hasDefer && inner.kind !== "funcLit" && inner.kind !== "expression" && inner.kind !== "assign";
  });
  lowerStatements(b, node.body?.body ?? []);
  lowerReturn(b, node.body ?? node, []);
  return link(b.func);
}

/** A function that gives a package-level `var` its initial values. */
export function lowerInitializer(program: Program, spec: VarSpec): Func {
  const b = new Builder(program, emptyFunc(spec.names[0]?.name ?? "_", spec, undefined, undefined));
  const variables = spec.names.map((name) => program.variableOf(name));
  lowerValues(
    b,
    spec.values,
    variables.map((variable) => variable?.type),
  ).forEach((value, at) => {
    const [variable, name] = [variables[at], spec.names[at]];
    if (variable && name) b.emit({ op: "store", place: b.variable(variable, name), value }, spec);
  });
  b.finish({ op: "return", values: [] }, spec, []);
  return link(b.func);
}

function emptyFunc(name: string, node: Node, info: FuncInfo | undefined, parent: Func | undefined): Func {
  return { name, node, info, parent, blocks: [], instrs: [], captures: [], closures: [], globals: [] };
}

function nameOf({ node }: FuncInfo, parent: Func | undefined): string {
  if (node.kind === "funcLit") return parent?.name ?? "func";
  const owner = node.receiver && typeNameIn(node.receiver.type);
  return owner ? `${owner.name}.${node.name.name}` : node.name.name;
}

/** Drops the blocks that nothing reaches, puts the rest in reverse postorder, and fills in their predecessors. */
function link(func: Func): Func {
  const order: Block[] = [];
  const seen = new Set(func.blocks.slice(0, 1));
  const path = [...seen];
  for (let block = path.at(-1); block; block = path.at(-1)) {
    const next = block.successors.findLast((successor) => !seen.has(successor));
    if (next) {
      seen.add(next);
      path.push(next);
    } else {
      order.push(block);
      path.pop();
    }
  }
  func.blocks = order.reverse();
  for (const block of func.blocks) for (const successor of block.successors) successor.predecessors.push(block);
  func.instrs = func.instrs.filter((instr) => seen.has(instr.block));
  func.instrs.forEach((instr, id) => (instr.id = id));
  return func;
}
