import { describe, expect, test } from "vitest";
import { decode, encode } from "../../src/intake/encoding.js";
import { intake } from "../../src/intake/intake.js";
import { reviewPaste } from "../../src/intake/review-paste.js";
import { fence } from "./forms.js";
import { TILL } from "./samples.js";

const [TYPES, MAIN] = TILL.split(/(?=func main)/);
const attach = (name, content) => ({ name, bytes: Buffer.from(content) });
const placesIn = ({ findings }) => findings.map(({ file, line }) => `${file}:${line}`);

describe("encodings", () => {
  const text = "// café “quoted” €\nvar x = 1\n";
  const utf16 = Buffer.from(text, "utf16le");

  test.each([
    ["utf-8", false, Buffer.from(text)],
    ["utf-8", true, Buffer.from(`\ufeff${text}`)],
    ["utf-16le", true, Buffer.from([0xff, 0xfe, ...utf16])],
    ["utf-16le", false, utf16],
    ["utf-16be", true, Buffer.from([0xff, 0xfe, ...utf16]).swap16()],
    ["utf-32le", true, Buffer.from(Uint32Array.from(`\ufeff${text}`, (char) => char.codePointAt(0)).buffer)],
    ["windows-1252", false, Buffer.from("// caf\xe9 \x93quoted\x94 \x80\nvar x = 1\n", "latin1")],
  ])("%s, with a mark: %s", (charset, bom, bytes) => {
    expect(decode(bytes)).toEqual({ text, encoding: { charset, bom } });
    expect(encode(text, { charset, bom })).toEqual(bytes);
  });

  test("one bad byte leaves UTF-8 as it is", () => {
    expect(decode(Buffer.from([...Buffer.from(text), 0xff])).text).toBe(`${text}\ufffd`);
  });
});

describe("attachments", () => {
  test("are analysed with each other and with the message", () => {
    const result = reviewPaste({
      name: "message",
      text: `why?\n${fence(MAIN)}`,
      attachments: [attach("till.go", TYPES)],
    });
    expect(placesIn(result)).toEqual(["message:2"]);
  });

  test("a long message that became a file is read as a message", () => {
    const attachments = [{ name: "message.txt", bytes: Buffer.from(`\ufeffhelp please\n${fence(TILL)}`, "utf16le") }];
    expect(placesIn(reviewPaste({ name: "message", text: "", attachments }))).toEqual(["message.txt:17"]);
  });

  test("two of one name are kept apart", () => {
    const result = reviewPaste({
      name: "message",
      text: "",
      attachments: [attach("main.go", TILL), attach("main.go", TILL)],
    });
    expect(placesIn(result)).toEqual(["main (2).go:17", "main.go:17"]);
  });

  test("those without Go are named", () => {
    const attachments = [
      attach("shot.png", [0x89, 0x50, 0, 0, 0, 13, 0, 0, 1]),
      attach("../`notes`\n.txt", "buy milk"),
    ];
    expect(reviewPaste({ name: "message", text: "", attachments })).toMatchObject({
      hasGo: false,
      notes: [{ message: "`shot.png` holds no Go, so it was not reviewed" }, { file: "notes.txt" }],
    });
  });
});

test("an archive gives its Go files and its version", () => {
  const text = `${TYPES}-- go.mod --\nmodule till\ngo 1.21\n-- notes.txt --\nx := 1\n-- ../run.go --\npackage main\n${MAIN}`;
  const paste = { name: "message", text: "", playground: [{ id: "abcdefghijk", text }] };
  expect(intake(paste).programs).toMatchObject([
    { goVersion: "1.21", files: [{ path: "prog.go" }, { path: "run.go" }] },
  ]);
  expect(placesIn(reviewPaste(paste))).toEqual(["run.go:3"]);
});

describe("limits", () => {
  test("a paste past the size limit gets a note, not usage help", () => {
    expect(reviewPaste({ name: "message", text: "x".repeat(25_000_000) })).toMatchObject({
      hasGo: true,
      lines: 0,
      notes: [{ message: expect.stringContaining("limit of 300,000"), incomplete: true }],
    });
  });

  test.each([
    ["var x = ", "(", ")"],
    ["x = ", "f(", ")"],
    ["package main; var x = T", "{", "}"],
    ["", "(", ")"],
  ])("a line of %j and 5,000 nested %j gets the nesting limit, and the rest is reviewed", (start, open, close) => {
    const text = `${start}${open.repeat(5000)}1${close.repeat(5000)}`;
    const note = expect.objectContaining({ message: expect.stringContaining("limit of 400 levels"), incomplete: true });
    expect(reviewPaste({ name: "message", text })).toMatchObject({
      hasGo: true,
      notes: expect.arrayContaining([note]),
    });
    const beside = reviewPaste({ name: "message", text: `${TILL}\n${text}` });
    expect(placesIn(beside)).toEqual(["message:17"]);
    expect(beside.notes).toContainEqual(note);
  });

  test("a line that nests deeply, but within the limit, is reviewed", () => {
    const text = `var _ io.Writer = ${"(".repeat(150)}bytes.Buffer{}${")".repeat(150)}`;
    expect(placesIn(reviewPaste({ name: "message", text }))).toEqual(["message:1"]);
  });

  test("an attachment past the size limit costs only itself", () => {
    const result = reviewPaste({ name: "message", text: TILL, attachments: [attach("big.go", "é".repeat(2_000_000))] });
    expect(placesIn(result)).toEqual(["message:17"]);
    expect(result.notes).toMatchObject([{ file: "big.go", message: expect.stringContaining("limit") }]);
  });

  test("files past the limit get one note", () => {
    const attachments = Array.from({ length: 60 }, (_, at) => attach(`${at}.go`, `var x${at} = 1`));
    const { files, notes } = intake({ name: "message", text: "", attachments });
    expect(files).toHaveLength(50);
    expect(notes).toMatchObject([{ message: expect.stringContaining("limit of 50"), incomplete: true }]);
  });
});
