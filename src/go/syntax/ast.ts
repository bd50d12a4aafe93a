// Types are expressions here, as in go/ast: only the checker can tell `a[b](c)` from a generic conversion.
import type { Source, Span } from "./source.js";

export interface Ident extends Span {
  kind: "ident";
  name: string;
}

export interface Literal extends Span {
  kind: "literal";
  of: "int" | "float" | "imaginary" | "rune" | "string";
}

export interface Composite extends Span {
  kind: "composite";
  /** Absent where the enclosing literal implies it. */
  type: Expr | undefined;
  elements: Element[];
}

export interface Element extends Span {
  kind: "element";
  key: Expr | undefined;
  value: Expr;
}

export interface FuncLit extends Span {
  kind: "funcLit";
  type: FuncTypeExpr;
  body: Block;
}

export interface Paren extends Span {
  kind: "paren";
  operand: Expr;
}

export interface Selector extends Span {
  kind: "selector";
  operand: Expr;
  name: Ident;
}

export interface Index extends Span {
  kind: "index";
  operand: Expr;
  indices: Expr[];
}

export interface SliceExpr extends Span {
  kind: "slice";
  operand: Expr;
  low: Expr | undefined;
  high: Expr | undefined;
  max: Expr | undefined;
}

export interface Assertion extends Span {
  kind: "assertion";
  operand: Expr;
  type: Expr;
}

export interface Call extends Span {
  kind: "call";
  callee: Expr;
  args: Expr[];
  spread: boolean;
}

/** A dereference or a pointer type. */
export interface Star extends Span {
  kind: "star";
  operand: Expr;
}

export interface Unary extends Span {
  kind: "unary";
  op: string;
  operand: Expr;
}

export interface Binary extends Span {
  kind: "binary";
  op: string;
  left: Expr;
  right: Expr;
}

/** Code that was left out (`...`) or did not parse. It stands for an expression or a statement. */
export interface Gap extends Span {
  kind: "gap";
  /** Names that the missing code may have declared. */
  declares: string[];
}

export interface ArrayTypeExpr extends Span {
  kind: "arrayType";
  /** Absent in `[...]T`. */
  length: Expr | undefined;
  element: Expr;
}

export interface SliceTypeExpr extends Span {
  kind: "sliceType";
  element: Expr;
}

export interface MapTypeExpr extends Span {
  kind: "mapType";
  key: Expr;
  element: Expr;
}

export type ChanDirection = "both" | "send" | "receive";

export interface ChanTypeExpr extends Span {
  kind: "chanType";
  direction: ChanDirection;
  element: Expr;
}

export interface FuncTypeExpr extends Span {
  kind: "funcType";
  params: FieldDecl[];
  results: FieldDecl[];
  variadic: boolean;
}

export interface StructTypeExpr extends Span {
  kind: "structType";
  fields: FieldDecl[];
  /** Some fields were left out. */
  partial: boolean;
}

export interface InterfaceTypeExpr extends Span {
  kind: "interfaceType";
  /** Methods have a name; embedded interfaces and unions have none. */
  members: FieldDecl[];
  partial: boolean;
}

/** A struct field, a parameter, a result, a type parameter or an interface member. */
export interface FieldDecl extends Span {
  kind: "field";
  names: Ident[];
  type: Expr;
  tag: Literal | undefined;
}

export type Expr =
  | Ident
  | Literal
  | Composite
  | FuncLit
  | Paren
  | Selector
  | Index
  | SliceExpr
  | Assertion
  | Call
  | Star
  | Unary
  | Binary
  | Gap
  | ArrayTypeExpr
  | SliceTypeExpr
  | MapTypeExpr
  | ChanTypeExpr
  | FuncTypeExpr
  | StructTypeExpr
  | InterfaceTypeExpr;

export interface VarSpec extends Span {
  kind: "var";
  names: Ident[];
  type: Expr | undefined;
  values: Expr[];
}

export interface ConstSpec extends Span {
  kind: "const";
  names: Ident[];
  /** With `values`, repeated from the previous line where this one has none. */
  type: Expr | undefined;
  values: Expr[];
  iota: number;
}

export interface TypeSpec extends Span {
  kind: "type";
  name: Ident;
  typeParams: FieldDecl[];
  type: Expr;
  alias: boolean;
}

export interface ExprStmt extends Span {
  kind: "expression";
  expr: Expr;
}

export interface Send extends Span {
  kind: "send";
  channel: Expr;
  value: Expr;
}

export interface IncDec extends Span {
  kind: "incDec";
  op: "++" | "--";
  target: Expr;
}

export interface Assign extends Span {
  kind: "assign";
  /** `=`, `:=`, `+=` and so on. */
  op: string;
  targets: Expr[];
  values: Expr[];
}

export interface GoOrDefer extends Span {
  kind: "go" | "defer";
  call: Expr;
}

export interface Return extends Span {
  kind: "return";
  values: Expr[];
}

export interface Branch extends Span {
  kind: "break" | "continue" | "goto" | "fallthrough";
  label: string | undefined;
}

export interface Block extends Span {
  kind: "block";
  body: Stmt[];
}

export interface If extends Span {
  kind: "if";
  init: Stmt | undefined;
  condition: Expr;
  then: Block;
  otherwise: Stmt | undefined;
}

export interface Switch extends Span {
  kind: "switch";
  init: Stmt | undefined;
  tag: Expr | undefined;
  clauses: CaseClause[];
}

export interface TypeSwitch extends Span {
  kind: "typeSwitch";
  init: Stmt | undefined;
  name: Ident | undefined;
  operand: Expr;
  clauses: CaseClause[];
}

export interface CaseClause extends Span {
  kind: "case";
  /** Empty for `default`. */
  values: Expr[];
  body: Stmt[];
}

export interface Select extends Span {
  kind: "select";
  clauses: CommClause[];
}

export interface CommClause extends Span {
  kind: "comm";
  /** Absent for `default`. */
  comm: Stmt | undefined;
  body: Stmt[];
}

export interface For extends Span {
  kind: "for";
  init: Stmt | undefined;
  condition: Expr | undefined;
  post: Stmt | undefined;
  body: Block;
}

export interface Range extends Span {
  kind: "range";
  key: Expr | undefined;
  value: Expr | undefined;
  defines: boolean;
  operand: Expr;
  body: Block;
}

export interface Labeled extends Span {
  kind: "labeled";
  label: string;
  body: Stmt | undefined;
}

export type Stmt =
  | VarSpec
  | ConstSpec
  | TypeSpec
  | ExprStmt
  | Send
  | IncDec
  | Assign
  | GoOrDefer
  | Return
  | Branch
  | Block
  | If
  | Switch
  | TypeSwitch
  | Select
  | For
  | Range
  | Labeled
  | Gap;

export interface FuncDecl extends Span {
  kind: "func";
  receiver: FieldDecl | undefined;
  name: Ident;
  typeParams: FieldDecl[];
  type: FuncTypeExpr;
  body: Block | undefined;
}

export interface Import extends Span {
  kind: "import";
  name: string | undefined;
  path: string;
}

export type Decl = FuncDecl | VarSpec | ConstSpec | TypeSpec;

export type Node = Expr | Stmt | FuncDecl | FieldDecl | Element | CaseClause | CommClause;

/** One package clause and what follows it. A paste may hold several, or have no clause at all. */
export interface File {
  source: Source;
  packageName: Ident | undefined;
  imports: Import[];
  decls: Decl[];
  /** The statements that stood outside any function, as the body of one. */
  script: FuncDecl | undefined;
  comments: Span[];
  gaps: Gap[];
}
