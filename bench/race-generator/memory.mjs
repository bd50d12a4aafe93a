import { addressed, channel, copied } from "./variables.mjs";

const count = addressed("int");
const rec = addressed("record");
const slice = { cells: copied("[]int", "make([]int, 64)") };
const array = { cells: addressed("[64]int") };
const scores = { scores: copied("map[int]int", "map[int]int{0: 1}") };
const ALL = ["peers", "sides"];
const HANDED_BACK = { sync: ["none"], roles: ["write, read", "write, write"] };

const elements = (name, vars) => ({
  [`${name} element`]: { vars, place: "$cells[1]" },
  [`${name} elements at two constants`]: { vars, place: "$cells[1]", other: { place: "$cells[2]" }, apart: ["sides"] },
  [`${name} element per worker`]: { vars, place: "$cells[$id]", apart: ["peers"] },
  [`${name} element per goroutine`]: { vars, place: "$cells[$id]", other: { place: "$cells[63]" }, apart: ALL },
  [`${name} element per worker, then all`]: {
    vars,
    place: "$cells[$id]",
    other: { write: "for i := range $cells { $cells[i] = 0 }", read: "for _, v := range $cells { fmt.Println(v) }" },
    apart: ["peers"],
  },
  [`${name} element by remainder`]: { vars, place: "$cells[$id%2]" },
});

const halves = (low, high) => ({
  ...slice,
  low: copied("[]int", `$cells[${low}]`),
  high: copied("[]int", `$cells[${high}]`),
});

/**
 * What the goroutines touch.
 * - `place` is assigned `value` (by default `$id`) and printed, unless `write` or `read` spells out the statement.
 * - `other` replaces these for the side that is not a worker. There, `$id` is 0.
 * - `apart` lists who never conflicts: workers with each other (`peers`), workers with the other side (`sides`), or a
 *   read with a write (`reads`).
 */
export const MEMORY = {
  variable: { vars: { count }, place: "$count", write: "$count++" },
  "assigned variable": { vars: { count }, setup: "fmt.Println($count)", place: "$count" },
  field: { vars: { rec }, place: "$rec.hits" },
  "different fields": { vars: { rec }, place: "$rec.hits", other: { place: "$rec.size" }, apart: ["sides"] },
  "nested field": { vars: { box: addressed("crate") }, place: "$box.inner.hits" },
  "nested field behind a pointer": {
    vars: { box: copied("*crate", "&crate{next: &record{}}") },
    place: "$box.next.hits",
  },
  "one field of two objects": {
    vars: { left: copied("*record", "newRecord()"), right: copied("*record", "newRecord()") },
    place: "$left.hits",
    other: { place: "$right.hits" },
    apart: ["sides"],
  },
  "pointer alias": { vars: { count, alias: copied("*int", "&$count") }, place: "*$alias", other: { place: "$count" } },
  "pointer to a field": {
    vars: { rec, alias: copied("*int", "&$rec.hits") },
    place: "*$alias",
    other: { place: "$rec.hits" },
  },
  "pointer to another field": {
    vars: { rec, alias: copied("*int", "&$rec.size") },
    place: "*$alias",
    other: { place: "$rec.hits" },
    apart: ["sides"],
  },

  ...elements("slice", slice),
  ...elements("array", array),
  "overlapping subslices": { vars: halves(":4", "2:"), place: "$low[2]", other: { place: "$high[0]" } },
  "disjoint subslices": { vars: halves(":4", "4:"), place: "$low[0]", other: { place: "$high[0]" }, apart: ["sides"] },
  "slice header": {
    vars: { list: addressed("[]int") },
    write: "$list = append($list, $id)",
    read: "fmt.Println(len($list))",
  },
  "append into spare capacity": {
    vars: { base: copied("[]int", "make([]int, 1, 8)") },
    write: "longer := append($base, $id); fmt.Println(len(longer))",
    read: "fmt.Println($base[:2][1])",
  },
  "append to a full slice": {
    vars: { base: copied("[]int", "[]int{1, 2}") },
    write: "longer := append($base, $id); fmt.Println(len(longer))",
    read: "fmt.Println($base[1])",
    apart: ALL,
  },

  "map entry": {
    vars: scores,
    write: "$scores[0]++",
    read: "fmt.Println($scores[0])",
    generic: { write: "put($scores, 0, $id)", read: "fmt.Println(get($scores, 0))" },
  },
  "map entry per goroutine": {
    vars: scores,
    write: "$scores[$id] = 1",
    read: "fmt.Println($scores[$id])",
    other: { write: "$scores[63] = 1", read: "fmt.Println($scores[63])" },
  },
  "map delete and range": {
    vars: scores,
    write: "delete($scores, $id)",
    read: "for key := range $scores { fmt.Println(key) }",
  },
  "sync.Map": {
    vars: { cache: addressed("sync.Map") },
    write: "$cache.Store(0, $id)",
    read: "fmt.Println($cache.Load(0))",
    apart: ALL,
  },

  "interface value": {
    vars: { current: addressed("any") },
    setup: "fmt.Println($current)",
    place: "$current",
    value: "any($id)",
  },
  "object behind an interface": {
    vars: { meter: copied("counter", "counter(&record{})") },
    write: "$meter.add($id)",
    read: "fmt.Println($meter.total())",
  },
  "struct copied whole": { vars: { rec }, place: "$rec.hits", read: "snapshot := $rec; fmt.Println(snapshot)" },
  "struct assigned whole": {
    vars: { rec },
    setup: "fmt.Println($rec.size)",
    place: "$rec",
    value: "record{hits: $id}",
    read: "fmt.Println($rec.size)",
  },
  "private copy of a struct": {
    vars: { rec },
    write: "own := $rec; own.hits = $id; fmt.Println(own)",
    read: "fmt.Println($rec.hits)",
    apart: ALL,
  },
  "value receiver": { vars: { rec }, write: "$rec.add($id)", read: "fmt.Println($rec.sizeOfCopy())" },
  "pointer receiver on another field": {
    vars: { rec },
    write: "$rec.add($id)",
    read: "fmt.Println($rec.sizeInPlace())",
    apart: ["reads"],
  },

  "pointer sent to every worker": {
    vars: { rec, inbox: channel("$workers", "*record") },
    setup: "for range $workers { $inbox <- &$rec }",
    place: "(<-$inbox).hits",
    other: { place: "$rec.hits" },
  },
  "fresh pointer sent to each worker": {
    vars: { rec, inbox: channel("$workers", "*record") },
    setup: "for range $workers { $inbox <- &record{} }",
    place: "(<-$inbox).hits",
    other: { place: "$rec.hits" },
    apart: ALL,
  },
  "struct sent by value": {
    vars: { rec, inbox: channel("$workers", "record") },
    setup: "for range $workers { $inbox <- $rec }",
    write: "got := <-$inbox; got.hits = $id; fmt.Println(got)",
    read: "fmt.Println(<-$inbox)",
    other: { place: "$rec.hits" },
    apart: ALL,
  },
  "result written, then sent": {
    vars: { outbox: channel("$workers", "*record") },
    write: "result := &record{}; result.hits = $id; $outbox <- result",
    other: { place: "(<-$outbox).hits" },
    apart: ALL,
    only: HANDED_BACK,
  },
  "result sent, then written": {
    vars: { outbox: channel("$workers", "*record") },
    write: "result := &record{}; $outbox <- result; result.hits = $id",
    other: { place: "(<-$outbox).hits" },
    apart: ["peers"],
    only: HANDED_BACK,
  },

  "bytes.Buffer": {
    vars: { buf: addressed("bytes.Buffer") },
    write: '$buf.WriteString("x")',
    read: "fmt.Println($buf.Len())",
  },
  "bytes.Buffer as a writer": {
    vars: { buf: addressed("bytes.Buffer") },
    write: "fmt.Fprintln(&$buf, $id)",
    read: "fmt.Println($buf.String())",
  },
};

/** What a program declares if it matches the pattern. An entry may rely on later ones. */
export const DECLARATIONS = [
  [/\bcrate\b/, "type crate struct { inner record; next *record }"],
  [/\bcounter\b/, "type counter interface { add(n int); total() int }"],
  [/\bnewRecord\(/, "func newRecord() *record { return &record{size: 1} }"],
  [/\brecord\b/, "type record struct { hits int; size int }"],
  [/\.add\(|\bcounter\b/, "func (r *record) add(n int) { r.hits += n }"],
  [/\bcounter\b/, "func (r *record) total() int { return r.hits }"],
  [/\.sizeOfCopy\(/, "func (r record) sizeOfCopy() int { return r.size }"],
  [/\.sizeInPlace\(/, "func (r *record) sizeInPlace() int { return r.size }"],
  [/\bstore\(/, "func store[T any](to *T, value T) { *to = value }"],
  [/\bload\(/, "func load[T any](from *T) T { return *from }"],
  [/\bput\(/, "func put[K comparable, V any](m map[K]V, key K, value V) { m[key] = value }"],
  [/\bget\(/, "func get[K comparable, V any](m map[K]V, key K) V { return m[key] }"],
  [/\bapply\(/, "func apply[T any](value T, use func(T)) { use(value) }"],
];
