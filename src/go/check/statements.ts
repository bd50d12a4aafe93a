import type { Assign, Range, Stmt, Switch, TypeSwitch } from "../syntax/ast.js";
import { isBlank, isNil } from "../syntax/walk.js";
import { familyOf, INT, isUntyped, RUNE } from "../types/basic.js";
import { UNRESOLVED, type Variable } from "../types/bindings.js";
import { coreType } from "../types/type-set.js";
import { isInterface, pointee, UNKNOWN, type Type } from "../types/types.js";
import { assignValues, checkAndTransfer, transfer } from "./assignment.js";
import { constantsOf, typeNameOf, variableTypes } from "./declarations.js";
import { checkExpr } from "./expressions.js";
import { combine } from "./operators.js";
import { declare, declareVariable, inNewScope, type Env } from "./scope.js";
import { checkType } from "./type-expressions.js";
import { settle } from "./untyped.js";

export function checkStatements(env: Env, statements: readonly Stmt[]): void {
  for (const statement of statements) checkStatement(env, statement);
}

function checkStatement(env: Env, stmt: Stmt | undefined): void {
  switch (stmt?.kind) {
    case "expression":
      checkExpr(env, stmt.expr);
      break;
    case "assign":
      checkAssignment(env, stmt, "local");
      break;
    case "incDec":
      checkExpr(env, stmt.target);
      break;
    case "go":
    case "defer":
      checkExpr(env, stmt.call);
      break;
    case "send": {
      const channel = coreType(checkExpr(env, stmt.channel).type);
      checkAndTransfer(env, stmt.value, channel.kind === "chan" ? channel.element : UNKNOWN, "send");
      break;
    }
    case "return":
      assignValues(env, env.func?.results ?? [], stmt.values, "return");
      break;
    case "block":
      checkStatements(inNewScope(env), stmt.body);
      break;
    case "if": {
      const inner = stmt.init ? inNewScope(env) : env;
      checkStatement(inner, stmt.init);
      checkExpr(inner, stmt.condition);
      checkStatement(inner, stmt.then);
      checkStatement(inner, stmt.otherwise);
      break;
    }
    case "for": {
      const inner = inNewScope(env);
      if (stmt.init?.kind === "assign") checkAssignment(inner, stmt.init, "loop");
      else checkStatement(inner, stmt.init);
      if (stmt.condition) checkExpr(inner, stmt.condition);
      checkStatement(inner, stmt.post);
      checkStatement(inner, stmt.body);
      break;
    }
    case "range":
      checkRange(inNewScope(env), stmt);
      break;
    case "switch":
      checkSwitch(inNewScope(env), stmt);
      break;
    case "typeSwitch":
      checkTypeSwitch(inNewScope(env), stmt);
      break;
    case "select":
      for (const clause of stmt.clauses)
        checkStatements(inNewScope(env), clause.comm ? [clause.comm, ...clause.body] : clause.body);
      break;
    case "labeled":
      checkStatement(env, stmt.body);
      break;
    case "var": {
      const { types, finish } = variableTypes(env, stmt);
      finish();
      stmt.names.forEach((name, at) => {
        declareVariable(env, name, types()[at] ?? UNKNOWN, "local").spec = stmt;
      });
      break;
    }
    case "const":
      for (const [name, constant] of constantsOf(env, stmt)) declare(env, name, { ...constant });
      break;
    case "type": {
      const { binding, finish } = typeNameOf(env, stmt);
      declare(env, stmt.name, binding);
      finish();
      break;
    }
    case "gap":
      for (const name of stmt.declares) env.scope.set(name, UNRESOLVED);
      break;
    default:
  }
}

function checkAssignment(env: Env, stmt: Assign, role: Variable["role"]): void {
  const [target] = stmt.targets;
  const [value] = stmt.values;
  if (stmt.op !== "=" && stmt.op !== ":=" && target && value) {
    checkExpr(env, target);
    checkExpr(env, value);
    combine(env, stmt.op.slice(0, -1), target, value);
    return;
  }
  const isNew = stmt.targets.map(
    (expr) => isBlank(expr) || (stmt.op === ":=" && expr.kind === "ident" && !env.scope.own(expr.name)),
  );
  const declared = stmt.targets.map((expr, at) => (isNew[at] ? undefined : checkExpr(env, expr).type));
  const types = assignValues(env, declared, stmt.values, stmt.op === ":=" ? "declare" : "store");
  stmt.targets.forEach((expr, at) => {
    if (isNew[at] && expr.kind === "ident" && !isBlank(expr)) declareVariable(env, expr, types[at] ?? UNKNOWN, role);
  });
}

function checkRange(env: Env, stmt: Range): void {
  const { type } = checkExpr(env, stmt.operand);
  const targets = [stmt.key, stmt.value];
  const [existing] = targets.map((expr) =>
    expr && !stmt.defines && !isBlank(expr) ? checkExpr(env, expr).type : undefined,
  );
  const isCount = isUntyped(type) && familyOf(type) === "int";
  const types = iterationTypes(isCount ? settle(env, stmt.operand, existing).type : type);
  targets.forEach((expr, at) => {
    if (stmt.defines && expr?.kind === "ident" && !isBlank(expr))
      declareVariable(env, expr, types[at] ?? UNKNOWN, "range");
  });
  checkStatement(env, stmt.body);
}

/** The types of the one or two values that ranging over `type` gives. */
export function iterationTypes(type: Type): readonly Type[] {
  const core = coreType(pointee(type));
  switch (core.kind) {
    case "slice":
    case "array":
      return [INT, core.element];
    case "map":
      return [core.key, core.element];
    case "chan":
      return [core.element];
    case "basic":
      return core.family === "string" ? [INT, RUNE] : [type];
    case "func": {
      const yields = coreType(core.params[0] ?? UNKNOWN);
      return yields.kind === "func" ? yields.params : [];
    }
    default:
      return [];
  }
}

function checkSwitch(env: Env, stmt: Switch): void {
  checkStatement(env, stmt.init);
  if (stmt.tag) checkExpr(env, stmt.tag);
  const tag = stmt.tag && settle(env, stmt.tag, undefined).type;
  for (const clause of stmt.clauses) {
    for (const value of clause.values) {
      checkExpr(env, value);
      if (tag && isInterface(tag)) transfer(env, value, tag, "compare");
      else settle(env, value, tag);
    }
    checkStatements(inNewScope(env), clause.body);
  }
}

function checkTypeSwitch(env: Env, stmt: TypeSwitch): void {
  checkStatement(env, stmt.init);
  const { type } = checkExpr(env, stmt.operand);
  for (const clause of stmt.clauses) {
    const listed = clause.values.map((value) => (isNil(value) ? type : checkType(env, value)));
    const inner = inNewScope(env);
    if (stmt.name) {
      const variable = declareVariable(inner, stmt.name, listed[0] && listed.length === 1 ? listed[0] : type, "local");
      env.program.clauseVariables.set(clause, variable);
    }
    checkStatements(inner, clause.body);
  }
}
