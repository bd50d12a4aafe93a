// Cuts single functions, and types with their methods, out of real projects and reviews each as a paste:
// node bench/cut-outs.mjs FOLDER...   Missing context must bring no finding that the whole package lacks.
import { lineOf, parse, Source, textOf, typeNameIn } from "../dist/src/go/index.js";
import { review } from "../dist/src/review/review.js";
import { isTest, packagesIn } from "./support/packages.mjs";

const textOfDecl = (decl) => (decl.kind === "type" ? "type " : "") + textOf(decl);

function* cutsOf({ decls }) {
  for (const decl of decls) {
    if (decl.kind === "func") yield [decl];
    if (decl.kind === "type")
      yield [decl, ...decls.filter(({ receiver }) => receiver && typeNameIn(receiver.type)?.name === decl.name.name)];
  }
}

/** The line of the original file for a line of the paste. */
function originalLine(cut, line) {
  for (const decl of cut) {
    const height = textOfDecl(decl).split("\n").length;
    if (line <= height) return lineOf(decl) + line - 1;
    line -= height + 1;
  }
}

let pastes = 0;
let added = 0;
for (const { files: all } of process.argv.slice(2).flatMap((folder) => [...packagesIn(folder)])) {
  const files = all.filter(({ path }) => !isTest(path));
  const places = review(files, { goVersion: "1.25" }).findings.flatMap((finding) => [finding, ...finding.related]);
  const known = new Set(places.map(({ file, line }) => `${file}:${line}`));
  for (const { path, text } of files) {
    for (const cut of parse(new Source(path, text)).files.flatMap((file) => [...cutsOf(file)])) {
      pastes++;
      const { findings } = review([{ path: "paste.go", text: cut.map(textOfDecl).join("\n\n") }], { paste: true });
      for (const { line, rule, message } of findings) {
        const place = `${path}:${originalLine(cut, line)}`;
        if (known.has(place)) continue;
        known.add(place);
        added++;
        console.log(`${place}: ${message} [${rule}]`);
      }
    }
  }
}
console.log(`${pastes} pastes, ${added} new errors or warnings`);
process.exitCode = pastes > 0 && added === 0 ? 0 : 1;
