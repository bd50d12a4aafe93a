import { BOOL, coreType, isBlank, iterationTypes, type For, type Range } from "../../go/index.js";
import type { Builder, Target } from "./builder.js";
import type { Block, Instr, Loop } from "./ir.js";
import { lowerDestination } from "./lower-assignments.js";
import { coerce, hoist, lowerCondition, lowerExpr } from "./lower-expressions.js";
import { lowerStatement } from "./lower-statements.js";

export function lowerFor(b: Builder, stmt: For, label: string | undefined): void {
  lowerStatement(b, stmt.init);
  const loop = open(b, stmt);
  if (stmt.condition) lowerCondition(b, stmt.condition, b.newBlock(), loop.exit);
  const post = b.newBlock();
  lowerBody(b, stmt, { label, breakTo: loop.exit, continueTo: post, range: undefined }, post);
  for (const target of stmt.init?.kind === "assign" ? stmt.init.targets : []) {
    const variable = b.program.variableOf(target);
    if (variable?.decl === target) b.emit({ op: "renew", variable }, stmt.post ?? target);
  }
  lowerStatement(b, stmt.post);
  close(b, loop);
}

export function lowerRange(b: Builder, stmt: Range, label: string | undefined): void {
  const wantsValue = stmt.value !== undefined && !isBlank(stmt.value);
  const range = b.emit({ op: "range", operand: rangeOperand(b, stmt, wantsValue) }, stmt.operand);
  const type = b.program.typeOf(stmt.operand);
  const loop = open(b, stmt);
  const next = b.emit({ op: "next", range, loop, wantsValue }, stmt.operand, {
    kind: "tuple",
    types: [BOOL, ...iterationTypes(type)],
  });
  const body = b.newBlock();
  b.branch(b.extract(next, 0), body, loop.exit, body);
  [stmt.key, stmt.value].forEach((target, at) => {
    if (!target || isBlank(target)) return;
    const destination = lowerDestination(b, target, target);
    destination.write(coerce(b, b.extract(next, at + 1), destination.type));
  });
  const isIterator = coreType(type).kind === "func";
  const again = b.newBlock();
  lowerBody(b, stmt, { label, breakTo: loop.exit, continueTo: again, range: isIterator ? range : undefined }, again);
  close(b, loop);
  if (isIterator) b.emit({ op: "endRange", range }, stmt);
}

/** Ranging over only the indices of an array does not evaluate it. */
function rangeOperand(b: Builder, { operand }: Range, wantsValue: boolean): Instr {
  const type = b.program.typeOf(operand);
  if (!wantsValue && coreType(type).kind === "array" && operand.kind !== "call")
    return b.emit({ op: "zero" }, operand, type);
  hoist(b, [operand]);
  return lowerExpr(b, operand);
}

function open(b: Builder, node: For | Range): Loop {
  const exit = b.newBlock();
  const loop: Loop = { node, head: b.newBlock(), exit, outer: b.loop };
  b.emit({ op: "enterLoop", loop }, node);
  b.loop = loop.head.loop = loop;
  b.jump(loop.head, node, loop.head);
  b.emit({ op: "iterate", loop }, node);
  return loop;
}

function lowerBody(b: Builder, stmt: For | Range, target: Target, end: Block): void {
  b.targets.push(target);
  lowerStatement(b, stmt.body);
  b.targets.pop();
  b.jump(end, stmt, end);
}

function close(b: Builder, loop: Loop): void {
  b.loop = loop.outer;
  b.jump(loop.head, loop.node, loop.exit);
}
