import { describe, expect, test } from "vitest";
import { checked, evaluated, UNKNOWN } from "./checked.js";

describe("promotion", () => {
  const declarations = `
type Base struct{ id, rank int }
func (Base) Name() string { return "" }
type Left struct{ Base; side int }
type Right struct{ *Base; side int }
type Deep struct{ *Left }
type Hiding struct{ Left; Name int }
func (Hiding) rank() {}
type Shallow struct{ Left; Base }
type Diamond struct{ Left; Right }
type Loop struct{ *Loop; Base }
type Defined Left
type Generic[T any] struct{ item T }
type Holder struct{ Generic[Base]; sync.Mutex }
type Unsure struct{ Left; Unpasted; own int }
`;

  test.for([
    ["Deep{}.id", "Left.Base.id"],
    ["Deep{}.Name", "Left.Base.Name"],
    ["Deep{}.Base", "Left.Base"],
    ["Hiding{}.Name", "Name"],
    ["Hiding{}.rank", "rank"],
    ["Shallow{}.id", "Base.id"],
    ["Diamond{}.Right.id", "Base.id"],
    ["Loop{}.id", "Base.id"],
    ["Defined{}.Name", "Base.Name"],
    ["Holder{}.item", "Generic.item"],
    ["(&Holder{}).Lock", "Mutex.Lock"],
    ["Unsure{}.own", "own"],
  ])("%s selects %s", ([text, path]) => expect(evaluated(declarations, text).pathOf(text)).toBe(path));

  test.for(["Diamond{}.side", "Diamond{}.id", "Diamond{}.Name"])("%s is ambiguous, and selects nothing", (text) => {
    const code = evaluated(declarations, text);
    expect([code.pathOf(text), code.typeOf(text)]).toEqual([undefined, UNKNOWN]);
  });

  test.for(["Loop{}.missing", "Holder{}.state"])("%s certainly names nothing", (text) => {
    expect(evaluated(declarations, text).fails(text)).toBe(true);
  });

  test.for(["Unsure{}.id", "Unsure{}.missing"])("%s may belong to the type that was not pasted", (text) => {
    const code = evaluated(declarations, text);
    expect([code.pathOf(text), code.fails(text)]).toEqual([undefined, false]);
  });
});

describe("method sets", () => {
  const declarations = `
type Reader interface{ Read() int }
type Writer interface{ Write(int) }
type Both interface{ Reader; Writer }
type Cell struct{}
func (Cell) Read() int { return 0 }
func (*Cell) Write(int) {}
type Same = Cell
type Defined Cell
type Ref *Cell
type ByValue struct{ Cell }
type ByPointer struct{ *Cell }
type ByInterface struct{ Both }
type Hiding struct{ *Cell; Write int }
type Twice struct{ ByValue; ByPointer }
type Wrong struct{}
func (Wrong) Read() string { return "" }
type Slot[T any] struct{}
func (Slot[T]) Read() (v T) { return }
type Unsure struct{ Unpasted }
type Vague struct{}
func (Vague) Read() Unpasted
`;
  const verdict = (type, iface) => {
    const code = checked(`${declarations}\nfunc f(value ${type}, wanted ${iface}) { use(value, wanted) }`);
    const { holds, shortfalls } = code.satisfies("value", "wanted");
    return holds === false ? shortfalls.map(({ kind, wanted }) => `${wanted.name}: ${kind}`).join() : holds;
  };

  test.for([
    ["Cell", "Reader", true],
    ["Cell", "Both", "Write: pointer-receiver"],
    ["*Cell", "Both", true],
    ["**Cell", "Reader", "Read: missing"],
    ["*Same", "Both", true],
    ["Defined", "Reader", "Read: missing"],
    ["Ref", "Reader", "Read: missing"],
    ["ByValue", "Both", "Write: pointer-receiver"],
    ["*ByValue", "Both", true],
    ["ByPointer", "Both", true],
    ["ByInterface", "Both", true],
    ["Hiding", "Both", "Write: missing"],
    ["Twice", "Reader", "Read: missing"],
    ["Both", "Reader", true],
    ["Reader", "Both", "Write: missing"],
    ["*Both", "Reader", "Read: missing"],
    ["Wrong", "Reader", "Read: signature"],
    ["Slot[int]", "Reader", true],
    ["Slot[string]", "Reader", "Read: signature"],
    ["bytes.Buffer", "io.Writer", "Write: pointer-receiver"],
    ["*os.File", "io.ReadWriteCloser", true],
    ["Unpasted", "Reader", undefined],
    ["Unsure", "Reader", undefined],
    ["Vague", "Reader", undefined],
    ["Cell", "interface{ Reader; other.Closer }", undefined],
  ])("%s as %s: %s", ([type, iface, expected]) => expect(verdict(type, iface)).toBe(expected));
});
