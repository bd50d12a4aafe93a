import fc from "fast-check";
import { expect, test } from "vitest";
import { intake } from "../../src/intake/intake.js";
import { playgroundIds } from "../../src/intake/playground.js";
import { reviewPaste } from "../../src/intake/review-paste.js";
import { DAMAGE, FRAMES, GUTTERS } from "./forms.js";
import { SAMPLES } from "./samples.js";

/** Everything that intake takes for a sign of damage. */
const TRIGGERS = [
  ...[
    "```",
    "```go",
    "`",
    '"',
    "'",
    "“",
    "”",
    "‘",
    "’",
    "\u00a0",
    "\u200b",
    "—",
    "…",
    "\\",
    "\\n",
    "\x1b[0m",
    "\t",
    " ",
  ],
  ...["&amp;", "&lt;", "&gt;", "<http://a.b|a.b>", "<@U1>", "> ", "+", "-", "@@ -1 +1 @@", "-- a.go --", "12 ", "**"],
  ...[
    "//",
    "/*",
    "*/",
    "{",
    "}",
    "(",
    ")",
    "<-- ",
    "^^^",
    "func f() {",
    "type T struct {",
    "x := 1",
    "why is that?",
    "\n",
  ],
];
const noise = fc
  .array(
    fc.oneof({ weight: 6, arbitrary: fc.constantFrom(...TRIGGERS) }, fc.string({ unit: "grapheme", maxLength: 3 })),
    { maxLength: 12 },
  )
  .map((parts) => parts.join(""));

const literals = fc.tuple(
  noise.map((text) => JSON.stringify(text)),
  noise.map((text) => `\`${text.replaceAll("`", "")}\``),
  noise.map((text) => `// ${text.replaceAll("\n", " ")}.`),
  noise.map((text) => `/* ${text.replaceAll("*", "")} */`),
);

const programWith = ([string, raw, comment, block]) =>
  `package main\n\n${comment}\nvar a = ${raw}\n\n${block}\nvar b = f(${string})\n\nfunc main() {\n\tuse(${string}, ${raw}) ${comment}\n\t${block}\n\tuse(a)\n}\n`;

test("valid Go passes unchanged, whatever its strings and comments hold", () => {
  fc.assert(
    fc.property(literals, (parts) => {
      const text = programWith(parts);
      expect(intake({ name: "message", text }).files).toEqual([{ path: "message", text }]);
    }),
    { seed: 11, numRuns: 1500 },
  );
});

test("repairs leave strings and comments as they were written", () => {
  const forms = [
    FRAMES["a fence amid prose"],
    FRAMES["bare prose"],
    GUTTERS["cat -n"],
    GUTTERS["a new file's diff"],
    (code) => `> ${code.replaceAll("\n", "\n> ")}`,
    (code) => code.replace("func main() {\n\t", "func\u00a0main（） {\n\u00a0\u00a0say(“hi”)\n\t"),
  ];
  fc.assert(
    fc.property(literals, fc.constantFrom(...forms), (parts, form) => {
      const { files } = intake({ name: "message", text: form(programWith(parts)) });
      for (const literal of parts) expect(files[0].text.split(literal).length).toBeGreaterThan(2);
    }),
    { seed: 12, numRuns: 1500 },
  );
});

test("cut and spliced pastes are reviewed without a failure, and every finding is on a line that exists", () => {
  const changes = Object.values({ ...DAMAGE, ...GUTTERS, ...FRAMES });
  const cut = fc
    .tuple(
      fc.constantFrom(...Object.values(SAMPLES)),
      fc.constantFrom((code) => code, ...changes),
      fc.nat(400),
      fc.nat(900),
    )
    .map(([code, change, from, length]) => change(code).slice(from, from + length));
  fc.assert(
    fc.property(fc.array(fc.oneof(cut, noise), { maxLength: 6 }), fc.uint8Array(), (pieces, bytes) => {
      const paste = { name: "message", text: pieces.join(""), attachments: [{ name: pieces[0] ?? "", bytes }] };
      const { findings, files, notes } = reviewPaste(paste, { hints: true });
      expect(notes.filter(({ message }) => message.includes("bug in goreview"))).toEqual([]);
      for (const { file, line } of findings) {
        expect(files.find(({ path }) => path === file).text.split("\n")[line - 1]).toMatch(/\S/);
      }
    }),
    { seed: 13, numRuns: 300 },
  );
});

// Quadratic work on this much text would take far longer than the time that any test is given.
test.each(["", "func f() { ", "func f() { // ", "why "])("a long run of one thing after %j ends", (start) => {
  for (const unit of [...TRIGGERS, "// a ", "f(", "if a {} else ", "go.dev/play/p/"]) {
    const text = `${start}${unit.repeat(100_000 / unit.length)}}`;
    expect(intake({ name: "message", text }).files.length).toBeLessThan(2);
    expect(playgroundIds(text)).toEqual([]);
  }
});
