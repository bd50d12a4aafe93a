import { expect, test } from "vitest";
import { review } from "../../dist/src/review/review.js";

/** The lines with findings: `write` and `copy` in one method, `other` in the next. Comments go in the named slots. */
function reported({ top = "", above = "", header = "", before = "", after = "" }, lineEnd = "\n") {
  const lines = `${top}
package p

type Lamp struct{ on bool }

${above}
func (l Lamp) Light(from, to *sync.Mutex) { ${header}
	${before}
	l.on = true /* write */ ${after}
	*to = *from /* copy */
}

func (l Lamp) Dim() {
	l.on = false /* other */
}
`.split("\n");
  const { findings } = review([{ path: "lamp.go", text: lines.join(lineEnd) }]);
  return findings.map(({ line }) => /\/\* (\w+)/.exec(lines[line - 1])[1]).join(" ");
}

test.for([
  "//goreview:ignore lost-write the copy is scratch",
  "//goreview:ignore copied-lock,lost-write",
  "// goreview:ignore lost-write",
  "//goreview:ignore",
  "//nolint",
  "//nolint // the copy is scratch",
  "//nolint:goreview",
  "//nolint:all",
  "//nolint:errcheck, goreview // scratch",
])("%s silences its line and no other", (after) => {
  expect([reported({ after }), reported({ after }, "\r\n")]).toEqual(["copy other", "copy other"]);
});

test.for([
  "",
  "//goreview:ignore copied-lock",
  "//goreview:ignore lost",
  "//goreview:ignored lost-write",
  "//nolint:errcheck",
  "//nolint:goreviewer",
  "//nolinting",
  "// see goreview:ignore lost-write",
  '; _ = "//nolint"',
])("%j silences nothing", (after) => expect(reported({ after })).toBe("write copy other"));

test.for([
  [{ before: "//nolint" }, "copy other"],
  [{ before: "//nolint\n\t// The copy is scratch.\n" }, "copy other"],
  [{ above: "//nolint" }, "other"],
  [{ above: "//goreview:ignore lost-write\n// Light does nothing." }, "copy other"],
  [{ header: "//nolint" }, "other"],
  [{ top: "//goreview:ignore lost-write" }, "copy"],
  [{ top: "//nolint" }, ""],
])("%j leaves %j", ([slots, left]) => expect(reported(slots)).toBe(left));

test("a comment in one file does not reach another", () => {
  const method = (name) => `func (l Lamp) ${name}() { l.on = true }\n`;
  const { findings } = review([
    { path: "a.go", text: `//nolint\npackage p\ntype Lamp struct{ on bool }\n${method("A")}` },
    { path: "b.go", text: `package p\n${method("B")}` },
  ]);
  expect(findings.map(({ file }) => file)).toEqual(["b.go"]);
});

test("a comment works among a fragment's bare statements", () => {
  const text = "var a, b sync.Mutex\n//nolint\na = b\nb = a\n";
  expect(review([{ path: "paste.go", text }]).findings.map(({ line }) => line)).toEqual([4]);
});
