import {
  BOOL,
  coreType,
  INT,
  isNil,
  UNKNOWN,
  unparen,
  type CaseClause,
  type CommClause,
  type Expr,
  type Node,
  type Select,
  type Switch,
  type TypeSwitch,
} from "../../go/index.js";
import type { Builder } from "./builder.js";
import type { Block, Instr, SelectArm } from "./ir.js";
import { lowerDestination } from "./lower-assignments.js";
import { binary, coerce, hoist, lowerCondition, lowerExpr } from "./lower-expressions.js";
import { lowerSent, lowerStatement, lowerStatements } from "./lower-statements.js";

export function lowerSwitch(b: Builder, stmt: Switch, label: string | undefined): void {
  lowerStatement(b, stmt.init);
  hoist(b, [stmt.tag]);
  const tag = stmt.tag && lowerExpr(b, stmt.tag);
  const test = (value: Expr, then: Block, otherwise: Block): void => {
    if (tag) b.branch(binary(b, "==", tag, lowerExpr(b, value), value, BOOL), then, otherwise, otherwise);
    else lowerCondition(b, value, then, otherwise);
  };
  lowerCases(b, stmt, label, test, () => undefined);
}

export function lowerTypeSwitch(b: Builder, stmt: TypeSwitch, label: string | undefined): void {
  lowerStatement(b, stmt.init);
  const value = lowerExpr(b, stmt.operand);
  const assertions = new Map<Expr | undefined, Instr>();
  const test = (type: Expr, then: Block, otherwise: Block): void => {
    if (isNil(type)) {
      b.branch(
        binary(b, "==", value, b.emit({ op: "zero" }, type, value.type), type, BOOL),
        then,
        otherwise,
        otherwise,
      );
      return;
    }
    const asked = b.program.typeOf(type);
    const assertion = b.emit({ op: "assert", value, asked, commaOk: true }, type, {
      kind: "tuple",
      types: [asked, BOOL],
    });
    assertions.set(type, assertion);
    b.branch(b.extract(assertion, 1), then, otherwise, otherwise);
  };
  lowerCases(b, stmt, label, test, (clause) => {
    const variable = b.program.clauseVariables.get(clause);
    const assertion = clause.values.length === 1 ? assertions.get(clause.values[0]) : undefined;
    if (variable)
      b.emit({ op: "declare", variable, value: assertion ? b.extract(assertion, 0) : value }, stmt.name ?? clause);
  });
}

function lowerCases(
  b: Builder,
  stmt: Switch | TypeSwitch,
  label: string | undefined,
  test: (value: Expr, then: Block, otherwise: Block) => void,
  enter: (clause: CaseClause) => void,
): void {
  const done = b.newBlock();
  const cases = stmt.clauses.map((clause) => ({ clause, block: b.newBlock() }));
  for (const { clause, block } of cases) {
    for (const value of clause.values) {
      const otherwise = b.newBlock();
      test(value, block, otherwise);
      b.block = otherwise;
    }
  }
  b.jump(cases.find(({ clause }) => clause.values.length === 0)?.block ?? done, stmt, done);
  b.targets.push({ label, breakTo: done, continueTo: undefined, range: undefined });
  cases.forEach(({ clause, block }, at) => {
    b.block = block;
    enter(clause);
    lowerStatements(b, clause.body);
    b.jump((clause.body.at(-1)?.kind === "fallthrough" ? cases[at + 1]?.block : undefined) ?? done, clause, done);
  });
  b.targets.pop();
}

export function lowerSelect(b: Builder, stmt: Select, label: string | undefined): void {
  const waiting = stmt.clauses.filter((clause) => clause.comm);
  const fallback = stmt.clauses.find((clause) => !clause.comm);
  const arms = waiting.map((clause) => lowerArm(b, clause));
  const select = b.emit({ op: "select", arms, hasDefault: fallback !== undefined }, stmt);
  const chosen = b.extract(select, 0, INT);
  const done = b.newBlock();
  b.targets.push({ label, breakTo: done, continueTo: undefined, range: undefined });
  waiting.forEach((clause, at) => {
    const [then, otherwise] = [b.newBlock(), b.newBlock()];
    const index = b.emit({ op: "constant", value: BigInt(at) }, clause, INT);
    b.branch(binary(b, "==", chosen, index, clause, BOOL), then, otherwise, then);
    if (clause.comm?.kind === "assign") assignReceived(b, clause.comm.targets, clause.comm, select, arms[at]);
    lowerStatements(b, clause.body);
    b.jump(done, clause, otherwise);
  });
  if (fallback) {
    lowerStatements(b, fallback.body);
    b.jump(done, fallback, done);
  } else b.finish({ op: "unreachable" }, stmt, [], done);
  b.targets.pop();
}

function lowerArm(b: Builder, clause: CommClause): SelectArm {
  const { comm } = clause;
  const node = comm ?? clause;
  if (comm?.kind === "send") {
    const channel = lowerExpr(b, comm.channel);
    return { channel, sent: lowerSent(b, channel, comm.value), node };
  }
  const written = comm?.kind === "assign" ? comm.values[0] : comm?.kind === "expression" ? comm.expr : undefined;
  const receive = written && unparen(written);
  const channel = receive?.kind === "unary" ? lowerExpr(b, receive.operand) : b.emit({ op: "gap" }, node);
  return { channel, sent: undefined, node };
}

function assignReceived(
  b: Builder,
  targets: readonly Expr[],
  node: Node,
  select: Instr,
  arm: SelectArm | undefined,
): void {
  const channel = coreType(arm?.channel.type ?? UNKNOWN);
  const types = [channel.kind === "chan" ? channel.element : UNKNOWN, BOOL];
  targets.forEach((target, at) => {
    const destination = lowerDestination(b, target, node);
    destination.write(coerce(b, b.extract(select, at + 1, types[at]), destination.type));
  });
}
