import type { Block, Branch, CaseClause, CommClause, ConstSpec, Expr, Stmt, TypeSpec, VarSpec } from "../syntax/ast.js";
import { expression, expressionList, optionalExpression } from "./convert-expressions.js";
import { namesOf, parameters } from "./convert-types.js";
import { field, fields, hasToken, required, type Converter } from "./converter.js";
import type { SyntaxNode } from "./tree-sitter.js";

const BRANCHES: Partial<Record<string, Branch["kind"]>> = {
  break_statement: "break",
  continue_statement: "continue",
  goto_statement: "goto",
  fallthrough_statement: "fallthrough",
};

export function block(cv: Converter, node: SyntaxNode): Block {
  const { source, pos, end } = cv.span(node);
  return { kind: "block", source, pos, end, body: body(cv, node, end) };
}

/** The statements of a block or clause that reaches to `end`. */
function body(cv: Converter, node: SyntaxNode, end: number): Stmt[] {
  const list = node.children.at(-1);
  const all = list?.type === "statement_list" ? list.children.flatMap((child) => statements(cv, child)) : [];
  const gaps = cv.commentGaps(cv.pos(node), end, all);
  return gaps.length > 0 ? [...all, ...gaps].sort((a, b) => a.pos - b.pos) : all;
}

/** A declaration group gives one statement for each of its lines. */
export function statements(cv: Converter, node: SyntaxNode): Stmt[] {
  switch (node.type) {
    case "empty_statement":
      return [];
    case "var_declaration":
      return (node.children[0]?.type === "var_spec_list" ? node.children[0] : node).children.map((spec) =>
        varSpec(cv, spec),
      );
    case "const_declaration":
      return constSpecs(cv, node);
    case "type_declaration":
      return node.children.map((spec) => typeSpec(cv, spec));
    default:
      return [statement(cv, node)];
  }
}

const statement = (cv: Converter, node: SyntaxNode): Stmt => cv.nested(node, convert);

function optionalStatement(cv: Converter, parent: SyntaxNode, name: string): Stmt | undefined {
  const child = field(parent, name);
  return child && statement(cv, child);
}

function convert(cv: Converter, node: SyntaxNode): Stmt {
  const { source, pos, end } = cv.span(node);
  const child = (name: string | number): Expr => expression(cv, required(node, name));
  const list = (name: string): Expr[] => expressionList(cv, field(node, name));
  switch (node.type) {
    case "expression_statement": {
      const expr = child(0);
      return expr.kind === "gap" ? expr : { kind: "expression", source, pos, end, expr };
    }
    case "assignment_statement":
    case "short_var_declaration":
      return {
        kind: "assign",
        source,
        pos,
        end,
        op: required(node, 1).type,
        targets: list("left"),
        values: list("right"),
      };
    case "receive_statement":
      if (!field(node, "left")) return { kind: "expression", source, pos, end, expr: child("right") };
      return {
        kind: "assign",
        source,
        pos,
        end,
        op: required(node, 1).type,
        targets: list("left"),
        values: [child("right")],
      };
    case "send_statement":
      return { kind: "send", source, pos, end, channel: child("channel"), value: child("value") };
    case "inc_statement":
    case "dec_statement":
      return { kind: "incDec", source, pos, end, op: node.type === "inc_statement" ? "++" : "--", target: child(0) };
    case "return_statement":
      return { kind: "return", source, pos, end, values: expressionList(cv, node.children[0]) };
    case "go_statement":
    case "defer_statement":
      return { kind: node.type === "go_statement" ? "go" : "defer", source, pos, end, call: child(0) };
    case "block":
      return block(cv, node);
    case "if_statement": {
      const init = optionalStatement(cv, node, "initializer");
      const condition = child("condition");
      const then = block(cv, required(node, "consequence"));
      return {
        kind: "if",
        source,
        pos,
        end,
        init,
        condition,
        then,
        otherwise: optionalStatement(cv, node, "alternative"),
      };
    }
    case "for_statement":
      return loop(cv, node);
    case "expression_switch_statement": {
      const init = optionalStatement(cv, node, "initializer");
      return {
        kind: "switch",
        source,
        pos,
        end,
        init,
        tag: optionalExpression(cv, node, "value"),
        clauses: cases(cv, node),
      };
    }
    case "type_switch_statement": {
      const init = optionalStatement(cv, node, "initializer");
      const alias = list("alias")[0];
      const name = alias?.kind === "ident" ? alias : undefined;
      return { kind: "typeSwitch", source, pos, end, init, name, operand: child("value"), clauses: cases(cv, node) };
    }
    case "select_statement":
      return { kind: "select", source, pos, end, clauses: communications(cv, node) };
    case "labeled_statement": {
      const inner = node.children[1] ? statements(cv, node.children[1]) : [];
      return { kind: "labeled", source, pos, end, label: cv.ident(required(node, "label")).name, body: inner[0] };
    }
    default: {
      const kind = BRANCHES[node.type];
      const label = node.children[0] && cv.ident(node.children[0]).name;
      return kind ? { kind, source, pos, end, label } : cv.gap(pos, end);
    }
  }
}

function loop(cv: Converter, node: SyntaxNode): Stmt {
  const { source, pos, end } = cv.span(node);
  const header = node.children.length > 1 ? node.children[0] : undefined;
  const loopBody = (): Block => block(cv, required(node, "body"));
  if (header?.type === "range_clause") {
    const [key, value] = expressionList(cv, field(header, "left"));
    const operand = expression(cv, required(header, "right"));
    return { kind: "range", source, pos, end, key, value, defines: hasToken(header, ":="), operand, body: loopBody() };
  }
  const clause = header?.type === "for_clause" ? header : undefined;
  const init = clause && optionalStatement(cv, clause, "initializer");
  const condition = clause ? optionalExpression(cv, clause, "condition") : header && expression(cv, header);
  const post = clause && optionalStatement(cv, clause, "update");
  return { kind: "for", source, pos, end, init, condition, post, body: loopBody() };
}

/** A clause reaches to the next one, so that a comment at its end belongs to it. */
function clausesOf(cv: Converter, node: SyntaxNode): { clause: SyntaxNode; end: number }[] {
  const clauses = node.children.filter((child) => child.type.endsWith("_case"));
  return clauses.map((clause, at) => {
    const next = clauses[at + 1];
    return { clause, end: next ? cv.pos(next) : cv.end(node) };
  });
}

function cases(cv: Converter, node: SyntaxNode): CaseClause[] {
  return clausesOf(cv, node).map(({ clause, end }) => {
    const types = fields(clause, "type").map((type) => expression(cv, type));
    const values = [...types, ...expressionList(cv, field(clause, "value"))];
    return { kind: "case", source: cv.source, pos: cv.pos(clause), end, values, body: body(cv, clause, end) };
  });
}

function communications(cv: Converter, node: SyntaxNode): CommClause[] {
  return clausesOf(cv, node).map(({ clause, end }) => {
    const comm = optionalStatement(cv, clause, "communication");
    return { kind: "comm", source: cv.source, pos: cv.pos(clause), end, comm, body: body(cv, clause, end) };
  });
}

function varSpec(cv: Converter, node: SyntaxNode): VarSpec {
  const type = optionalExpression(cv, node, "type");
  return {
    kind: "var",
    ...cv.span(node),
    names: namesOf(cv, node),
    type,
    values: expressionList(cv, field(node, "value")),
  };
}

function constSpecs(cv: Converter, node: SyntaxNode): ConstSpec[] {
  let type: Expr | undefined;
  let values: Expr[] = [];
  return node.children.map((spec, iota) => {
    if (field(spec, "value")) {
      type = optionalExpression(cv, spec, "type");
      values = expressionList(cv, field(spec, "value"));
    }
    return { kind: "const", ...cv.span(spec), names: namesOf(cv, spec), type, values, iota };
  });
}

function typeSpec(cv: Converter, node: SyntaxNode): TypeSpec {
  return {
    kind: "type",
    ...cv.span(node),
    name: cv.ident(required(node, "name")),
    typeParams: parameters(cv, field(node, "type_parameters")),
    type: expression(cv, required(node, "type")),
    alias: node.type === "type_alias",
  };
}
