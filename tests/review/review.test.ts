import { afterEach, describe, expect, test, vi } from "vitest";
import { rules } from "../../dist/rules/index.js";
import { review } from "../../dist/src/review/review.js";

const LAMP = `package p

type Lamp struct{ on bool }

func (this Lamp) Light() { this.on = true }

func (this *Lamp) String() string { return "lamp" }

var _ fmt.Stringer = Lamp{}
`;

const reviewLamp = (options) => review([{ path: "lamp.go", text: LAMP }], options);
const idsOf = ({ findings }) => findings.map(({ rule }) => rule);

test("findings come most serious first, and hints only on request", () => {
  expect(idsOf(reviewLamp())).toEqual(["method-set", "lost-write"]);
  expect(idsOf(reviewLamp({ hints: true }))).toEqual(["method-set", "lost-write", "receiver-name"]);
});

test("a disabled rule's mistake is not handed to another rule", () => {
  const text =
    "type T struct {\n\tmu sync.Mutex\n\tn int\n}\nfunc (t T) Inc() { t.n++ }\nvar _ io.Writer = bytes.Buffer{}";
  expect(idsOf(review([{ path: "a.go", text }]))).toEqual(["method-set", "copied-lock"]);
  expect(idsOf(review([{ path: "a.go", text }], { disabled: ["copied-lock"] }))).toEqual(["method-set"]);
});

test("a review is plain data, with each finding's range and declaration", () => {
  const result = reviewLamp();
  expect(JSON.parse(JSON.stringify(result))).toEqual(result);
  expect(result).toMatchObject({ lines: 9, hasGo: true, concurrent: false, notes: [] });
  expect(result.findings[1]).toMatchObject({
    line: 5,
    column: 28,
    endLine: 5,
    endColumn: 42,
    declaration: "Lamp.Light",
  });
});

test.for([
  ["1.21", false, ["warning"]],
  ["1.9", false, ["warning"]],
  ["1.22", true, []],
  [undefined, true, ["hint"]],
  [undefined, false, []],
])("a captured loop variable in Go %s, with hints %s, gives %j", ([goVersion, hints, severities]) => {
  const text = "for _, n := range []int{1, 2} {\n\tgo func() { fmt.Println(n) }()\n}";
  const { findings, concurrent } = review([{ path: "a.go", text }], { goVersion, hints });
  expect([findings.map(({ severity }) => severity), concurrent]).toEqual([severities, true]);
});

describe("which files are analysed together", () => {
  const TYPE = "package p\ntype Lamp struct{ on bool }\n";
  const METHOD = "package p\nfunc (l Lamp) Light() { l.on = true }\n";
  const foundIn = (files) =>
    review(Object.entries(files).map(([path, text]) => ({ path, text }))).findings.map(
      ({ file, rule }) => `${file} ${rule}`,
    );

  test("those of one folder", () => {
    expect(foundIn({ "a/type.go": TYPE, "a/light.go": METHOD, "b/light.go": METHOD })).toEqual([
      "a/light.go lost-write",
    ]);
  });

  test("each platform's, with the shared ones, which are reported once", () => {
    const shared = `${TYPE}func (l Lamp) Dim() { l.on = false }\n`;
    expect(foundIn({ "lamp.go": shared, "light_linux.go": METHOD, "light_windows.go": METHOD })).toEqual([
      "lamp.go lost-write",
      "light_linux.go lost-write",
      "light_windows.go lost-write",
    ]);
  });

  test("not programs that each have a `main`", () => {
    const program = "package main\ntype T int\nfunc (T) Run() {}\nfunc main() {}\n";
    expect(foundIn({ "one.go": program, "two.go": program })).toEqual([]);
  });
});

describe("a rule that throws", () => {
  const sabotage = (check) =>
    vi
      .spyOn(
        rules.find(({ id }) => id === "method-set"),
        "check",
      )
      .mockImplementation(check);
  const fail = () => {
    throw new Error("pasted secret");
  };
  afterEach(() => {
    vi.restoreAllMocks();
    vi.unstubAllEnvs();
  });

  test("costs only its own findings, with a note that does not quote the error", () => {
    vi.stubEnv("GOREVIEW_DEBUG", "");
    sabotage(fail);
    const result = reviewLamp();
    expect(idsOf(result)).toEqual(["lost-write"]);
    const message = "the rule `method-set` failed because of a bug in goreview, so its findings are missing";
    expect(result.notes).toEqual([{ file: "lamp.go", message, kind: "analysis", incomplete: true }]);
  });

  test("loses those that it had already made", () => {
    vi.stubEnv("GOREVIEW_DEBUG", "");
    sabotage(function* ({ program }) {
      yield { at: program.files[0].decls[0], message: "half done", reason: "", advice: "" };
      fail();
    });
    expect(idsOf(reviewLamp())).toEqual(["lost-write"]);
  });

  test("throws out of the review when GOREVIEW_DEBUG is set", () => {
    vi.stubEnv("GOREVIEW_DEBUG", "1");
    sabotage(fail);
    expect(reviewLamp).toThrow("pasted secret");
  });
});
