import { describe, expect, test } from "vitest";
import { checked, evaluated, UNKNOWN } from "./checked.js";

describe("types", () => {
  const declarations = `
type Celsius float64
type Heat = Celsius
type Sensor struct {
	name  string
	hooks []func(int) bool
}
const (
	Off Celsius = iota
	Warm
)
const width = 2 + 1
var (
	s      Sensor
	fns    []func(int) string
	byName map[string]func(Sensor) error
	in     <-chan *Sensor
	grid   [width * 2]byte
	at     int
)
func (s *Sensor) Read(unit string) Celsius { return 0 }
func pair() (Sensor, error) { return s, nil }
`;

  test.for([
    ["Warm", "Celsius"],
    ["Heat(1) * 2", "Celsius"],
    ["grid", "[6]byte"],
    ["grid[1:]", "[]byte"],
    ["[...]int{4: 1, 2}", "[6]int"],
    ["s.name[0]", "byte"],
    ["<-in", "*Sensor"],
    ["min(Warm, 3)", "Celsius"],
    ["s.Read", "func(string) Celsius"],
    ["(*Sensor).Read", "func(*Sensor, string) Celsius"],
    ["fns[at](1)", "string"],
    ["fns[0](at)", "string"],
    ["s.hooks[at](at)", "bool"],
    ["byName[s.name](s)", "error"],
    ["new(Sensor)", "*Sensor"],
    ["new([]int)", "*[]int"],
    ["new(42)", "*int"],
    ['new("a")', "*string"],
    ["new(Warm)", "*Celsius"],
    ['new(s.Read("K"))', "*Celsius"],
    ['new(Sensor{name: "a"})', "*Sensor"],
  ])("%s is %s", ([text, type]) => {
    const code = evaluated(declarations, text);
    expect([code.typeOf(text), code.problems]).toEqual([type, []]);
  });

  test("an index and a call is a call, and a generic type's conversion is not", () => {
    const code = checked("type List[T any] []T\nvar fns []func([]int)\nvar i int\nfns[i](nil)\n_ = List[int](nil)");
    expect([code.modeOf("fns[i]"), code.modeOf("List[int]")]).toEqual(["variable", "type"]);
  });

  test("the statement after `new` of a value is kept", () => {
    expect(checked('p := new("a")\nq := new([]int)\nuse(len(*p), q)').typeOf("q")).toBe("*[]int");
  });

  test.for([
    ["a, b := pair()", "Sensor", "error"],
    ['a, b := byName["x"]', "func(Sensor) error", "bool"],
    ["a, b := <-in", "*Sensor", "bool"],
    ["a, b := 'x', 1.5", "rune", "float64"],
    ["var a, b = any(s).(*Sensor)", "*Sensor", "bool"],
  ])("%s declares %s and %s", ([statement, ...types]) => {
    const code = checked(`${declarations}\nfunc f() {\n${statement}\nuse(a, b)\n}`);
    expect([code.typeOf("a"), code.typeOf("b")].map((type) => type.replace("int32", "rune"))).toEqual(types);
  });

  test.for([
    ["s.name", "int"],
    ["&grid", "int"],
    ["byName", "string"],
    ["in", "*Sensor"],
    ["uint8(3)", "byte"],
    ["maps.Keys(byName)", "string"],
    ["func(yield func(Celsius, int) bool) {}", "Celsius"],
  ])("ranging over %s gives %s first", ([operand, type]) => {
    expect(checked(`${declarations}\nfunc f() {\nfor key := range ${operand} {\nuse(key)\n}\n}`).typeOf("key")).toBe(
      type,
    );
  });

  test("a type switch gives its variable the type of a single case, and else the interface", () => {
    const code = checked(`func f(e error) {
	switch v := e.(type) {
	case *os.PathError:
		use((v))
	case *os.LinkError, *os.SyscallError:
		use(v)
	}
}`);
    expect([code.typeOf("(v)"), code.typeOf("v")]).toEqual(["*fs.PathError", "error"]);
  });
});

describe("scopes", () => {
  test("a new variable is not in scope in its own initialiser", () => {
    const code = checked("func f(n int) {\n\t{\n\t\tn := []int{(n)}\n\t\tuse(n)\n\t}\n}");
    expect([code.typeOf("(n)"), code.typeOf("n")]).toEqual(["int", "[]int"]);
  });

  test("a built-in name can be shadowed", () => {
    expect(evaluated('func len(string) string { return "" }', 'len("a")').typeOf('len("a")')).toBe("string");
  });

  test("declarations are seen from earlier lines and from other files", () => {
    const code = checked(
      "package p\nvar first = second.next()",
      "package p\nvar second T\ntype T int\nfunc (T) next() *T",
    );
    expect(code.typeOf("second.next()")).toBe("*T");
  });
});

describe("generics", () => {
  const declarations = `
type Pair[K comparable, V any] struct {
	Key   K
	Value V
}
func (p Pair[A, B]) Values() []B { return nil }
type Named[V any] = Pair[string, V]
type Tree[T any] struct{ left *Tree[T]; leaf T }
type IDs []int
func Map[T, U any](in []T, f func(T) U) []U { return nil }
func First[S ~[]E, E any](s S) E { return s[0] }
func Largest[T cmp.Ordered](all ...T) T { return all[0] }
func Make[T any, P interface{ *T }]() P { return nil }
func Convert[To, From any](From) (to To) { return }
func Same[T any](v T) T { return v }
var (
	p    Pair[string, bool]
	ids  IDs
	tree Tree[Pair[int, error]]
)
`;

  test.for([
    ["p.Value", "bool"],
    ["p.Values()", "[]bool"],
    ["Named[int]{}", "Pair[string, int]"],
    ["tree.left.left.leaf.Value", "error"],
    ["Map(ids, strconv.Itoa)", "[]string"],
    ["Map(ids, func(int) error { return nil })", "[]error"],
    ["Map[int, bool]", "func([]int, func(int) bool) []bool"],
    ["First(ids)", "int"],
    ["Largest(1, 2.5)", "float64"],
    ["Largest(1, time.Second)", "time.Duration"],
    ["Largest(ids...)", "int"],
    ["Make[IDs]()", "*IDs"],
    ["Convert[string](p)", "string"],
    ["Same(Same(&p))", "*Pair[string, bool]"],
    ["Map(ids, Same)", "[]int"],
    ["slices.Clone(ids)", "IDs"],
    ["slices.Collect(maps.Keys(map[string]int{}))", "[]string"],
    ["new(atomic.Pointer[IDs]).Load()", "*IDs"],
    ["Same(unpasted())", UNKNOWN],
    ["Map(ids, unpasted)", `[]${UNKNOWN}`],
  ])("%s is %s", ([text, type]) => {
    expect(evaluated(declarations, text).typeOf(text)).toBe(type);
  });

  test("a type parameter has its constraint's methods and its core type's operations", () => {
    const code = checked("func f[M ~map[K]V, K comparable, V fmt.Stringer](m M, k K) { m[k].String() }");
    expect([code.typeOf("m[k]"), code.typeOf("m[k].String()")]).toEqual(["V", "string"]);
  });
});

describe("addressability", () => {
  const declarations = `
type Box struct {
	n    int
	row  [2]int
	next *Box
}
var (
	box   Box
	boxes []Box
	named map[string]Box
	value any
)
func get() Box { return box }
func list() []Box { return nil }
`;

  test.for([
    "box",
    "(box).row[0]",
    "*box.next",
    "boxes[0].n",
    "list()[0]",
    "get().next.n",
    'named["a"].next.n',
    "value.(*Box).n",
    "(&Box{}).n",
    "os.Args",
  ])("%s has an address", (text) => expect(evaluated(declarations, text).modeOf(text)).toBe("variable"));

  test.for([
    "get()",
    "get().n",
    "get().row[0]",
    "Box{}.n",
    'named["a"].n',
    "value.(Box).n",
    "os.Args[0][0]",
    "boxes[1:]",
    "get",
  ])("%s has none", (text) => expect(evaluated(declarations, text).modeOf(text)).toBe("value"));

  test("a map's element can be assigned, but has no address", () => {
    expect(evaluated(declarations, 'named["a"]').modeOf('named["a"]')).toBe("mapElement");
  });
});

describe("sizes", () => {
  const sizeOf = (type) => checked(`type Own struct{ own Own }\nvar v ${type}\nfunc f() { use(v) }`).sizeOf("v");

  test.for([
    ["struct{}", 0],
    ["string", 16],
    ["[]Unpasted", 24],
    ["*Unpasted", 8],
    ["error", 16],
    ["struct{ a bool; b int64; c bool }", 24],
    ["struct{ a, c bool; b int64 }", 16],
    ["struct{ a bool; b complex64 }", 12],
    ["struct{ a int32; end struct{} }", 8],
    ["[3]struct{ a int16; b byte }", 12],
    ["[1 << 10]byte", 1024],
    ["time.Time", 24],
    ["sync.Mutex", 8],
    ["atomic.Pointer[int]", 8],
  ])("%s takes %i bytes", ([type, size]) => expect(sizeOf(type)).toBe(size));

  test.for(["Unpasted", "[Length]byte", "struct{ a int; b other.Type }", "struct {\na int\n...\n}", "Own"])(
    "the size of %j is not known",
    (type) => expect(sizeOf(type)).toBeUndefined(),
  );
});

describe("what is not known stays so", () => {
  test.for([
    "missing",
    "missing()",
    "missing.field",
    "missing[0]",
    "*missing",
    "<-missing",
    "missing + 1",
    "store.Open().Close()",
    "known.other.field",
    "known.other.Method()",
    "known.elided",
  ])("%s", (text) => {
    const code = evaluated("type Known struct {\nother Other\n...\n}\nvar known Known", text);
    expect([code.typeOf(text), code.program.failedSelectors]).toEqual([UNKNOWN, []]);
  });

  test.for([
    ["len(missing)", "int"],
    ["string(missing)", "string"],
    ["missing.(error)", "error"],
    ["&Other{}", `*${UNKNOWN}`],
    ["fmt.Sprint(missing)", "string"],
  ])("but %s is %s whatever is missing", ([text, type]) => expect(evaluated("", text).typeOf(text)).toBe(type));

  test("a name that is declared twice means neither", () => {
    const code = evaluated("func get() int\nfunc get() string", "get()");
    expect([code.typeOf("get()"), [...code.program.duplicates]]).toEqual([UNKNOWN, ["get"]]);
  });

  test("declarations that depend on themselves end", () => {
    const code = evaluated("var a = b\nvar b = a\ntype T T\nconst c = c + 1\nvar t T", "use(a, c, t.field)");
    expect(["a", "c", "t.field"].map(code.typeOf)).toEqual([UNKNOWN, UNKNOWN, UNKNOWN]);
  });
});

describe("packages", () => {
  test.for([
    ["", "strings.NewReader(``)", "*strings.Reader"],
    ["", "http.DefaultClient.Timeout", "time.Duration"],
    ["", "json.NewDecoder(nil)", "*json.Decoder"],
    ["", "new(errgroup.Group).Wait()", "error"],
    // Three packages are called rand, and the member tells which.
    ["", "rand.Intn(6)", "int"],
    ["", "rand.IntN(6)", "int"],
    ["", "rand.Reader", "io.Reader"],
    ["", "log.WithField(1)", UNKNOWN],
    ["var user struct{ Current int }", "user.Current", "int"],
    ['import text "strings"', "text.Fields(``)", "[]string"],
    ['import . "strings"', "Fields(``)", "[]string"],
    ['import "math/rand/v2"', "rand.N(time.Second)", "time.Duration"],
    ['import "example.com/lib/errors"', "errors.New(``)", UNKNOWN],
  ])("after %j, %s is %s", ([declarations, text, type]) => {
    expect(evaluated(declarations, text).typeOf(text)).toBe(type);
  });

  test("one package of a paste can use another", () => {
    const code = checked(
      'package main\nimport "example.com/app/shop"\nfunc main() { shop.New().Total(); shop.New().secret() }',
      "package shop\ntype Cart struct{}\nfunc New() *Cart\nfunc (*Cart) Total() int\nfunc (*Cart) secret()",
    );
    expect([code.typeOf("shop.New().Total()"), code.pathOf("shop.New().secret")]).toEqual(["int", undefined]);
  });
});
