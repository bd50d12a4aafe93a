import { expect, test } from "vitest";
import { intake } from "../../src/intake/intake.js";
import { reviewPaste } from "../../src/intake/review-paste.js";
import { fence } from "./forms.js";
import { TILL } from "./samples.js";

const TYPE = "type Lamp struct{ on bool }";
const BY_VALUE = "func (l Lamp) Flip() { l.on = !l.on }";
const BY_POINTER = "func (l *Lamp) Flip() { l.on = !l.on }";
const MAIN = "func main() { new(Lamp).Flip() }";

const versionsIn = (text) =>
  intake({ name: "message", text }).programs.map(({ files }) =>
    files[0].text.split("\n").filter((line) => /^\w/.test(line)),
  );

test.each([
  `before:\n${fence(`${TYPE}\n${BY_VALUE}`)}\nafter:\n${fence(`${TYPE}\n${BY_POINTER}`)}`,
  `${fence(`${TYPE}\n${BY_VALUE}`)}\n${fence(BY_POINTER)}`,
  `${fence(TYPE)} what's the difference between ${fence(BY_VALUE)} and ${fence(BY_POINTER)}`,
  `${TYPE}\n${BY_VALUE}\n\nand then I did this:\n\n${BY_POINTER}`,
  `${TYPE}\n// Before\n${BY_VALUE}\n\n// After:\n${BY_POINTER}`,
  `${TYPE}\n${BY_VALUE}\n${TYPE}\n${BY_POINTER}`,
])("two versions are apart, and each has its type: %j", (text) => {
  expect(versionsIn(text)).toEqual([
    [TYPE, BY_VALUE],
    [TYPE, BY_POINTER],
  ]);
  const { findings, notes } = reviewPaste({ name: "message", text });
  expect(findings.map(({ rule }) => rule)).not.toContain("method-redeclared");
  expect(notes.map(({ message }) => message)).toEqual([expect.stringContaining("2 versions")]);
});

test.each([
  `${TYPE}\n${BY_VALUE}\n${BY_POINTER}`,
  `${TYPE}\n${BY_VALUE}\n// After waits.\n${BY_POINTER}`,
  `${fence(`${TYPE}\n${BY_VALUE}`)}\nthen I added\n${fence(BY_POINTER)}`,
  `why is Flip redeclared?\n${fence(`${TYPE}\n${BY_VALUE}`)}\n${fence(BY_POINTER)}`,
])("a method that is declared twice on purpose stays together: %j", (text) => {
  expect(versionsIn(text)).toEqual([[TYPE, BY_VALUE, BY_POINTER]]);
});

test("two packages may use one name", () => {
  expect(versionsIn(`package hall\n${TYPE}\npackage porch\n${TYPE}`)).toHaveLength(1);
});

test("a version does not borrow another's main", () => {
  expect(versionsIn(`${fence(`${TYPE}\n${BY_VALUE}\n${MAIN}`)}\nvs\n${fence(BY_POINTER)}`)).toEqual([
    [TYPE, BY_VALUE, MAIN],
    [TYPE, BY_POINTER],
  ]);
});

test("statements are apart if they redeclare or the words contrast them", () => {
  expect(versionsIn(`${fence("l := Lamp{}")}\n${fence("l := &Lamp{}")}`)).toHaveLength(2);
  expect(versionsIn(`${fence("go l.Flip()")}\nworks, but this doesn't:\n${fence("go m.Flip()")}`)).toHaveLength(2);
  expect(versionsIn(`${fence("a, err := f()")}\nand after that\n${fence("b, err := g(a)")}`)).toHaveLength(1);
});

test("findings have their lines in the one file that holds both versions", () => {
  const mended = TILL.replace("= Till{", "= &Till{");
  const { findings, files, lines } = reviewPaste({
    name: "message",
    text: `${fence(mended)}\nbut not\n${fence(TILL)}`,
  });
  expect(files).toEqual([{ path: "message", text: `${mended}\n${TILL}` }]);
  expect(findings.map(({ file, line }) => [file, line])).toEqual([["message", 40]]);
  expect(lines).toBe(45);
});

test("versions past the limit are noted", () => {
  const text = Array.from({ length: 12 }, (_, at) => fence(`func f() int { return ${at} }`)).join("\n");
  const { programs, notes } = intake({ name: "message", text });
  expect(programs).toHaveLength(10);
  expect(notes.at(-1)).toMatchObject({ message: expect.stringContaining("limit of 10"), incomplete: true });
});
