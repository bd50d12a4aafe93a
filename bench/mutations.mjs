// Breaks real projects, one edit at a time in a scratch copy, and counts the breaks that each tool newly reports:
// node bench/mutations.mjs [--each N] [--no-peers] FOLDER...   The peers must be on PATH, and the projects must build.
import { cpSync, writeFileSync } from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { BuildConstraint, lineOf, parse, Source, textOf, USUAL_BUILD, walk } from "../dist/src/go/index.js";
import { review } from "../dist/src/review/review.js";
import { isTest, packagesIn } from "./support/packages.mjs";
import { diagnosticsOf, PEERS, run, scratchFolder } from "./support/tools.mjs";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { each: { type: "string", default: "5" }, "no-peers": { type: "boolean" } },
});

function nodesIn(root, test) {
  const found = [];
  walk(root, (node) => !test(node) || found.push(node));
  return found;
}

const callsTo = (func, pattern) =>
  nodesIn(func.body, (node) => ["expression", "defer"].includes(node.kind) && pattern.test(textOf(node)));
const rootOf = (expr) => (expr.kind === "selector" ? rootOf(expr.operand) : expr);

/** Each kind gives the spans of one function to blank out, or none where it does not apply. */
const KINDS = {
  "pointer receiver to value"({ receiver, body }) {
    const targets = nodesIn(body, ({ kind }) => kind === "assign" || kind === "incDec").flatMap(
      (node) => node.targets ?? node.target,
    );
    const writesField = targets.some(
      (target) =>
        target.kind === "selector" &&
        target.operand === rootOf(target) &&
        target.operand.name === receiver?.names[0]?.name,
    );
    return receiver?.type.kind === "star" && writesField ? [{ ...receiver.type, end: receiver.type.pos + 1 }] : [];
  },
  "lock and unlock dropped"(func) {
    const calls = callsTo(func, /^(?:defer )?[\w.]+\.R?(?:Lock|Unlock)\(\)$/);
    return calls.some((call) => /Lock\(/.test(textOf(call))) && calls.some((call) => /Unlock\(/.test(textOf(call)))
      ? calls
      : [];
  },
  "Wait dropped"(func) {
    const waits = callsTo(func, /^[\w.]*(?:wg|group)\w*\.Wait\(\)$/i);
    return waits.length > 0 && /\bgo |\.Go\(/.test(textOf(func)) ? waits.slice(0, 1) : [];
  },
};

// Spaces keep every line and column, so that diagnostics before and after can be compared.
const blank = (text, spans) =>
  spans.reduce((result, { pos, end }) => result.slice(0, pos) + " ".repeat(end - pos) + result.slice(end), text);

function mutantsOf(root, kind) {
  const all = [...packagesIn(root)].flatMap((pkg) =>
    pkg.files.flatMap((file) => {
      // Nearly all of the `Wait`s in a library are in its tests.
      if (
        (isTest(file.path) && kind !== "Wait dropped") ||
        !new BuildConstraint(file.path, file.text).allows(USUAL_BUILD)
      )
        return [];
      const funcs = parse(new Source(file.path, file.text)).files.flatMap(({ decls }) =>
        decls.filter((decl) => decl.body),
      );
      return funcs
        .map((func) => ({ pkg, file, func, spans: KINDS[kind](func) }))
        .filter(({ spans }) => spans.length > 0);
    }),
  );
  // In a fixed order that is spread over the project.
  return all
    .map((mutant, at) => [Math.imul(at + 1, 0x9e3779b1) >>> 0, mutant])
    .sort(([a], [b]) => a - b)
    .map(([, mutant]) => mutant);
}

function reportsOn({ folder, files }) {
  const ours = review(files, { goVersion: "1.25" }).findings.map(({ file, line, rule }) => `${file}:${line} ${rule}`);
  const peers = Object.entries(values["no-peers"] ? {} : PEERS).map(([name, command]) => {
    return [
      name,
      diagnosticsOf(run([...command, "."], { cwd: folder })).map(
        ({ file, line, message }) => `${file}:${line} ${message}`,
      ),
    ];
  });
  return { goreview: ours, ...Object.fromEntries(peers) };
}

const compiles = (folder) =>
  run(["go", "test", "-vet=off", "-c", "-o", "/dev/null", "."], { cwd: folder }).status === 0;

const table = Object.fromEntries(Object.keys(KINDS).map((kind) => [kind, { mutants: 0 }]));
for (const original of positionals) {
  const root = path.join(scratchFolder(), path.basename(path.resolve(original)));
  cpSync(original, root, { recursive: true, filter: (source) => path.basename(source) !== ".git" });
  const baselines = new Map();
  for (const [kind, row] of Object.entries(table)) {
    let taken = 0;
    for (const { pkg, file, func, spans } of mutantsOf(root, kind)) {
      if (taken >= Number(values.each)) break;
      if (!baselines.has(pkg.folder)) baselines.set(pkg.folder, compiles(pkg.folder) && reportsOn(pkg));
      const before = baselines.get(pkg.folder);
      const broken = { ...file, text: blank(file.text, spans) };
      writeFileSync(file.path, broken.text);
      // A break that the compiler catches needs no reviewer.
      const after =
        before &&
        compiles(pkg.folder) &&
        reportsOn({ ...pkg, files: pkg.files.map((other) => (other === file ? broken : other)) });
      writeFileSync(file.path, file.text);
      if (!after) continue;
      taken++;
      row.mutants++;
      const finders = Object.keys(after).filter((tool) => after[tool].some((report) => !before[tool].includes(report)));
      for (const tool of Object.keys(after)) row[tool] = (row[tool] ?? 0) + Number(finders.includes(tool));
      console.log(
        `${kind}: ${path.relative(path.dirname(root), file.path)}:${lineOf(func)} ${func.name.name}: ${finders.join(", ") || "nobody"}`,
      );
    }
  }
}
console.table(table);
