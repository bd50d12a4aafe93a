// Reviews real projects, which it only reads: node bench/real-code.mjs [--since REV] FOLDER...
// With --since, it builds that commit beside this checkout and prints only how the findings differ.
import { symlinkSync } from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { isTest, packagesIn } from "./support/packages.mjs";
import { goreviewIn, ROOT, run, scratchFolder } from "./support/tools.mjs";

const LINES_PER_WARNING = 20_000;

const { values, positionals } = parseArgs({ allowPositionals: true, options: { since: { type: "string" } } });
if (positionals.length === 0) throw new Error("name the folders of the projects");
const folders = positionals.map((folder) => path.resolve(folder));

const reviewWith = (root, folder) =>
  JSON.parse(run([...goreviewIn(root), "--format", "json", "./..."], { cwd: folder }).stdout);
const show = (folder, { file, line, rule, message }) =>
  `${path.basename(folder)}/${file}:${line}: ${message} [${rule}]`;

function build(revision) {
  const root = scratchFolder();
  const archive = run(["git", "archive", revision], { cwd: ROOT, encoding: "buffer" });
  if (archive.status !== 0) throw new Error(`git does not know ${revision}`);
  run(["tar", "-x"], { cwd: root, input: archive.stdout });
  symlinkSync(path.join(ROOT, "node_modules"), path.join(root, "node_modules"));
  run(["npm", "run", "build"], { cwd: root });
  return root;
}

function printChanges(revision) {
  const earlier = build(revision);
  const keyOf = ({ file, line, rule }) => `${file}:${line} ${rule}`;
  let changes = 0;
  for (const folder of folders) {
    const [before, after] = [earlier, ROOT].map(
      (root) => new Map(reviewWith(root, folder).findings.map((finding) => [keyOf(finding), finding])),
    );
    for (const [sign, these, those] of [
      ["-", before, after],
      ["+", after, before],
    ]) {
      for (const [key, finding] of these) if (!those.has(key) && ++changes) console.log(sign, show(folder, finding));
    }
  }
  console.log(`Findings changed since ${revision}: ${changes}`);
}

function measure(folder) {
  const { findings, notes } = reviewWith(ROOT, folder);
  for (const finding of findings) console.log(show(folder, finding));
  const files = [...packagesIn(folder)].flatMap((pkg) => pkg.files).filter((file) => !isTest(file.path));
  const commit = run(["git", "rev-parse", "--short=10", "HEAD"], { cwd: folder });
  const count = (severity, inTests) =>
    findings.filter((finding) => finding.severity === severity && isTest(finding.file) === inTests).length;
  return {
    project: path.basename(folder),
    commit: commit.status === 0 ? commit.stdout.trim() : "",
    lines: files.reduce((sum, { text }) => sum + text.split("\n").length - 1, 0),
    warnings: count("warning", false),
    "in tests": count("warning", true),
    errors: count("error", false) + count("error", true),
    failures: notes.filter(({ message }) => /bug in goreview|did not parse|nested past/.test(message)).length,
    "work limit": notes.filter(({ message }) => message.includes("work limit")).length,
  };
}

if (values.since) printChanges(values.since);
else {
  const rows = folders.map(measure);
  const total = (column) => rows.reduce((sum, row) => sum + row[column], 0);
  console.table(rows);
  console.log(
    `outside tests: ${total("warnings")} warnings in ${total("lines")} lines, one per ${Math.round(total("lines") / total("warnings"))}`,
  );
  process.exitCode =
    total("errors") + total("failures") === 0 && total("warnings") * LINES_PER_WARNING <= total("lines") ? 0 : 1;
}
