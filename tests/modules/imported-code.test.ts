import { expect, test } from "vitest";
import { formatType, parse, Source, typeNameIn } from "../../src/go/index.js";
import { headerOf, outlineOf } from "../../src/go/load/outline.js";
import { analyse } from "./repository.js";

const REPOSITORY = {
  "app/app.go": `package main
import ("x.io/m/go-store"; "x.io/m/tools"; "y.io/web")
func main() { s := kv.Open(); s.Put(); kv.Hits++; s.Size = 1; web.New().Serve(); misc.Help() }`,
  "go-store/open.go": `package kv
import "x.io/m/disk"
var Hits = first()
func first() int { return 1 }
func Open() *Store { Hits++; return &Store{} }
func reset() { Hits = 0; new(Store).Put() }
func Flush() { disk.Sync() }`,
  "go-store/store.go": `package kv
type Store struct{ Size int }
type alias = Store
func (s *alias) Put() { n := s.Size; func() { s.Size = n + 1 }() }`,
  "go-store/store_windows.go": "package kv\nfunc Open() int { return 0 }",
  "go-store/store_test.go": "package kv\nfunc Open() int { return 0 }",
  "tools/t.go": "package misc\nfunc Help() string { return `` }",
  "disk/d.go": "package disk\nfunc Sync() {}",
  "vendor/y.io/web/w.go": "package web\ntype App struct{}\nfunc New() *App { return nil }\nfunc (*App) Serve() {}",
};

function callsIn(repository) {
  const analysed = analyse(repository);
  const [open, put, create, serve, help] = analysed.flow.code.all("call");
  return { ...analysed, ...analysed.flow, open, put, create, serve, help };
}

test("an imported function is lowered once, and is not under review", () => {
  const { code, program, open, put, help } = callsIn(REPOSITORY);
  const target = code.targetOf(put);
  expect([code.targetOf(open).name, formatType(open.type), formatType(help.type)]).toEqual([
    "Open",
    "*kv.Store",
    "string",
  ]);
  expect(code.funcOf(put.callee.method.decl)).toBe(target);
  expect(code.methodOf(target)).toBe(put.callee.method);
  expect(target.info.pkg).toEqual({ path: "x.io/m/go-store", name: "kv", library: false, reviewed: false });
  expect(code.funcs.map((func) => [func.name, func.info.pkg.path, code.isReviewed(func)])).toEqual([
    ["main", "x.io/m/app", true],
  ]);
  expect(code.isReviewed(target)).toBe(false);

  const size = code.soleValueOf(target.closures[0].captures.find(({ name }) => name === "n"));
  expect([formatType(program.typeOf(size.node)), program.selectionOf(size.node).member.name]).toEqual(["int", "Size"]);
});

test("a long function is whole once its body is wanted", () => {
  const open = `func Open() *Store {\n${"Hits++\n".repeat(50)}return func() *Store { return nil }()\n}`;
  const text = `package kv\nvar Hits int\n${open}\nfunc Flush() {}`;
  const { code, open: call } = callsIn({ ...REPOSITORY, "go-store/open.go": text });
  const { node, instrs, closures } = code.targetOf(call);
  expect(text.slice(node.pos, node.end)).toBe(open);
  expect(instrs.filter(({ op }) => op === "store")).toHaveLength(50);
  expect(code.funcOf(closures[0].node)).toBe(closures[0]);
});

test("a package is read only when something in it is wanted", () => {
  const { code, read, open } = callsIn(REPOSITORY);
  expect(read).not.toContain("disk/d.go");
  const names = code.funcsOf(open.callee.func.pkg).map(({ name }) => name);
  expect(names).toEqual(["Hits", "first", "Open", "reset", "Flush", "alias.Put", "alias.Put"]);
  expect(read.filter((path) => path === "disk/d.go")).toHaveLength(1);
});

test("uses of what is imported are those under review and in its own package, and never all", () => {
  const { code, calls, put } = callsIn(REPOSITORY);
  const [hits, size] = code.all("store").map(({ place }) => place.variable ?? place.field);
  const storesAmong = (instrs) => instrs.filter(({ op }) => op === "store").map(({ block }) => block.func.name);
  expect(storesAmong(code.mentionsOf(hits))).toEqual(["main", "Hits", "Open", "reset"]);
  expect(storesAmong(code.accessesOf(size))).toEqual(["main", "alias.Put"]);
  expect(code.funcOf(hits.spec).instrs.some(({ op }) => op === "call")).toBe(true);
  const target = code.targetOf(put);
  expect(calls.callersOf(target).map(({ block }) => block.func.name)).toEqual(["main", "reset"]);
  expect([code.isWhole, code.isSelfContained, calls.knowsAllCallersOf(target), code.seesAllUsesOf(hits.decl)]).toEqual([
    true,
    false,
    false,
    false,
  ]);
});

test("another module's package has names and types, but no bodies", () => {
  const { code, create, serve } = callsIn(REPOSITORY);
  expect([create.name, serve.name]).toEqual(["y.io/web.New", "y.io/web.App.Serve"]);
  expect([code.targetOf(create), code.targetOf(serve), code.funcsOf(serve.callee.method.pkg)]).toEqual([
    undefined,
    undefined,
    [],
  ]);
});

test("the rows of a long imported table are not read", () => {
  const { flow } = analyse({
    "app/app.go": 'package app\nimport "x.io/m/a"\nvar V = a.Table',
    "a/a.go": `package a\nvar Table = map[int]string{\n${'1: "row",\n'.repeat(3000)}}`,
  });
  const { type, place } = flow.code.all("load")[0];
  const literal = flow.code.funcOf(place.variable.spec).instrs.find(({ op }) => op === "composite");
  expect([formatType(type), literal.partial]).toEqual(["map[int]string", true]);
});

test("a package with a file that was not fetched is unknown", () => {
  expect(callsIn({ ...REPOSITORY, "tools/more.go": null }).help.type.kind).toBe("unknown");
});

test("packages that import each other do not hang", () => {
  const { flow } = analyse({
    "app/app.go": 'package app\nimport "x.io/m/a"\nvar V = a.F()',
    "a/a.go": 'package a\nimport ("x.io/m/b"; "x.io/m/app")\ntype T = b.T\nfunc F() T { _ = app.V; return F() }',
    "b/b.go": 'package b\nimport "x.io/m/a"\ntype T = a.T',
  });
  expect(flow.code.all("call")[0].type.kind).toBe("unknown");
});

const AWKWARD = `\ufeff// func no() {
/* import "no" */ package p; import (a "x"; . \`y\`
 "z" // )
)
const (
  A, B = '}', "\\"}" /* ) */
  C, D
); var x, y = 1 +
  2, func() int {
  return len(\`
}
func no() {\`)
}()
type ( G[T any] struct{ f func() }; É = G[int] )
func (g *G[T]) M() struct{ a int } { return struct{ a int }{} }
func (G[_]) N(func()) interface{ M() }
func (p (*É)) O() {}
func F[T interface{ ~int }](
) {
}`;

test("the outline finds what the parser finds", () => {
  const { pieces } = outlineOf(AWKWARD);
  const decls = parse(new Source("", AWKWARD.slice(1))).files[0].decls;
  expect(pieces.flatMap(({ names }) => names)).toEqual(
    decls.flatMap((decl) => decl.names ?? decl.name).map(({ name }) => name),
  );
  expect(pieces.slice(3).map(({ receiver, body }) => [receiver?.type, receiver?.isPointer, body && body - 1])).toEqual(
    decls
      .filter(({ kind }) => kind === "func")
      .map(({ receiver, body }, at) => [receiver && typeNameIn(receiver.type).name, receiver && at !== 1, body?.pos]),
  );
  expect(headerOf(AWKWARD)).toMatchObject({
    packageName: "p",
    imports: [{ name: "a", path: "x" }, { name: ".", path: "y" }, { path: "z" }],
  });
});
