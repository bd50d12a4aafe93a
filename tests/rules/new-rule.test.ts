import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { canCompile, judge } from "./toolchain.js";

const ROOT = path.join(import.meta.dirname, "../..");
const COPIED = ["rules", "src", "jobs", "scripts/new-rule.mjs", "package.json", ".prettierrc.json"];
const ADDED = [
  ["a-first-error", "error"],
  ["zero-last-hint", "hint"],
];

let copy, before;
const read = (file) => readFileSync(path.join(copy, file), "utf8");
const node = (...args) => spawnSync(process.execPath, args, { cwd: copy, encoding: "utf8" });

function contents() {
  const entries = readdirSync(path.join(copy, "rules"), { recursive: true, withFileTypes: true });
  const files = entries.filter((entry) => entry.isFile()).map((entry) => path.join(entry.parentPath, entry.name));
  return Object.fromEntries(files.map((file) => [path.relative(copy, file), readFileSync(file, "utf8")]));
}

beforeAll(() => {
  copy = mkdtempSync(path.join(tmpdir(), "goreview-new-rule-"));
  for (const name of COPIED) cpSync(path.join(ROOT, name), path.join(copy, name), { recursive: true });
  for (const name of ["node_modules", "facts"]) symlinkSync(path.join(ROOT, name), path.join(copy, name));
  const settings = JSON.parse(readFileSync(path.join(ROOT, "tsconfig.json"), "utf8"));
  writeFileSync(path.join(copy, "tsconfig.json"), JSON.stringify({ ...settings, include: ["src/review/review.ts"] }));
  before = contents();
  for (const args of ADDED) expect(node("scripts/new-rule.mjs", ...args)).toMatchObject({ status: 0, stderr: "" });
});
afterAll(() => rmSync(copy, { recursive: true, force: true }));

test("a new rule is its own folder and two lines of the registry", () => {
  const after = contents();
  const own = ADDED.flatMap(([id]) =>
    ["cases/basic.go", "explanation.md", "rule.ts"].map((file) => `rules/${id}/${file}`),
  );
  const changed = Object.keys(after).filter((file) => after[file] !== before[file]);
  expect(changed.sort()).toEqual([...own, "rules/index.ts"].sort());

  const lines = after["rules/index.ts"].split("\n");
  expect(lines.filter((line) => !/aFirstError|zeroLastHint/.test(line)).join("\n")).toBe(before["rules/index.ts"]);
  expect(lines[0]).toBe('import { aFirstError } from "./a-first-error/rule.js";');
  expect(lines.slice(-4)).toEqual(["  aFirstError,", "  zeroLastHint,", "];", ""]);
});

test("the skeleton is formatted, builds, and reports its own case with a citation", () => {
  const folders = ADDED.map(([id]) => `rules/${id}`);
  expect(node("node_modules/prettier/bin/prettier.cjs", "--check", "rules/index.ts", ...folders).status).toBe(0);
  expect(node("node_modules/typescript/bin/tsc")).toMatchObject({ status: 0, stdout: "" });
  const script = `import { review } from "${pathToFileURL(path.join(copy, "dist/src/review/review.js"))}";
    console.log(JSON.stringify(review([{ path: "basic.go", text: process.argv[1] }], { hints: true }).findings));`;
  for (const [rule, severity] of ADDED) {
    const findings = JSON.parse(node("--input-type=module", "-e", script, read(`rules/${rule}/cases/basic.go`)).stdout);
    const citations = [expect.objectContaining({ url: "https://go.dev/ref/spec" })];
    expect(findings).toMatchObject([{ rule, severity, line: 8, citations }]);
  }
});

test.runIf(canCompile)("the compiler rejects the skeleton's case only for an error", () => {
  const verdicts = judge(ADDED.map(([id]) => [{ path: "basic.go", text: read(`rules/${id}/cases/basic.go`) }]));
  expect(verdicts).toEqual([
    { unformatted: [], errors: [expect.objectContaining({ line: 8 })] },
    { unformatted: [], errors: [] },
  ]);
});

test.for([
  [[], "usage:"],
  [["lone-id"], "usage:"],
  [["Bad_Name", "hint"], "lower-case words"],
  [["../out-side", "hint"], "lower-case words"],
  [["shared", "hint"], "two or more"],
  [["fine-name", "fatal"], "error, warning, hint"],
  [["lost-write", "hint"], "rules/lost-write exists"],
  [["method-sets", "hint"], "rules/topics/method-sets.md exists"],
])("%j is refused in one line, and changes nothing", ([args, words]) => {
  const unchanged = contents();
  const { status, stderr } = node("scripts/new-rule.mjs", ...args);
  expect([status, ...stderr.split("\n")]).toEqual([2, expect.stringContaining(words), ""]);
  expect(contents()).toEqual(unchanged);
});
