// Holds the type checker to go/types: node scripts/compare-types.mjs [IMPORT_PATH...]
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { check, isFullyKnown, parse, sizeOf, Source, typeSetOf, walk } from "../dist/src/go/index.js";

const PACKAGES = `archive/tar bufio container/list context crypto/tls database/sql encoding/json encoding/xml fmt
  go/parser go/types image/png log/slog maps math/big math/rand/v2 net/http regexp/syntax slices sort
  text/template time`.split(/\s+/);
const LEAST_KNOWN = 0.95;

const list = (types) => types.map(format).join(",");

/** The same notation as `format` in go-types/main.go. */
function format(type) {
  switch (type.kind) {
    case "basic":
      return type.name;
    case "typeParam":
      return `$${type.index}`;
    case "pointer":
      return `*${format(type.element)}`;
    case "slice":
      return `[]${format(type.element)}`;
    case "array":
      return `[${type.length}]${format(type.element)}`;
    case "map":
      return `map[${format(type.key)}]${format(type.element)}`;
    case "chan":
      return `chan(${type.direction})${format(type.element)}`;
    case "tuple":
      return `(${list(type.types)})`;
    case "func":
      return `func(${type.variadic})(${list(type.params)})(${list(type.results)})`;
    case "struct":
      return `struct{${type.fields.map((field) => `${field.name} ${format(field.type)}`).join(",")}}`;
    case "interface":
      return `interface(${typeSetOf(type).methods.size})`;
    case "named":
      return qualified(type) + (type.typeArgs.length > 0 ? `[${list(type.typeArgs)}]` : "");
    default:
      return type.kind;
  }
}

const qualified = (type) => (type.pkg.name ? `${type.pkg.name}.${type.name}` : type.name);

function selectedMethod(selection) {
  if (selection?.member.kind !== "method") return undefined;
  const { owner, name, pointerReceiver } = selection.member;
  return owner
    ? `${pointerReceiver ? "*" : ""}${qualified(owner)}.${name} via ${selection.path.length}`
    : `interface.${name}`;
}

/** Go counts bytes and we count UTF-16 units. */
function byteOffsets(text) {
  const offsets = [0];
  for (const char of text) {
    if (char.length === 2) offsets.push(NaN);
    offsets.push(offsets.at(char.length === 2 ? -2 : -1) + Buffer.byteLength(char));
  }
  return offsets;
}

function difference(program, expr, fact) {
  const { mode, type } = program.operandOf(expr);
  const size = fact.size === undefined ? undefined : sizeOf(type);
  const method = selectedMethod(program.selections.get(expr));
  // go/types wraps a constraint such as `~int | ~uint` in an interface, and records either.
  const isBareConstraint = mode === "type" && (type.kind === "union" || fact.type === "interface(0)");
  if (format(type) !== fact.type && !isBareConstraint) return `${format(type)}, not ${fact.type}`;
  if (method !== fact.method) return `selects ${method}, not ${fact.method}`;
  if ((mode === "variable") !== Boolean(fact.addressable))
    return `is ${mode}, and addressable is ${Boolean(fact.addressable)}`;
  return size !== undefined && size !== fact.size ? `has size ${size}, not ${fact.size}` : undefined;
}

function compare(factsByFile) {
  const files = Object.keys(factsByFile).flatMap((path) => parse(new Source(path, readFileSync(path, "utf8"))).files);
  const program = check(files);
  const tally = { total: 0, known: 0, wrong: 0 };
  for (const { source, decls } of files) {
    const offsets = byteOffsets(source.text);
    const byRange = new Map();
    for (const decl of decls) {
      walk(decl, (node) => {
        if (program.operands.has(node)) byRange.set(`${offsets[node.pos]}-${offsets[node.end]}`, node);
      });
    }
    for (const fact of factsByFile[source.path]) {
      const expr = byRange.get(`${fact.start}-${fact.end}`);
      tally.total++;
      if (!expr || !isFullyKnown(program.typeOf(expr))) continue;
      tally.known++;
      const wrong = difference(program, expr, fact);
      if (!wrong) continue;
      tally.wrong++;
      console.log(
        `${source.path}:${source.lineOf(expr.pos)}: ${source.text.slice(expr.pos, expr.end).slice(0, 60)}: ${wrong}`,
      );
    }
  }
  return tally;
}

const packages = process.argv.length > 2 ? process.argv.slice(2) : PACKAGES;
const output = execFileSync("go", ["run", "./go-types", ...packages], {
  cwd: import.meta.dirname,
  encoding: "utf8",
  maxBuffer: 2 ** 29 - 24,
});
const sum = { total: 0, known: 0, wrong: 0 };
const report = (name, { total, known, wrong }) =>
  console.log(
    `${name.padEnd(20)} ${String(total).padStart(7)} expressions, ${((100 * known) / total).toFixed(2)}% known, ${wrong} wrong`,
  );
output
  .trim()
  .split("\n")
  .forEach((line, at) => {
    const tally = compare(JSON.parse(line));
    for (const key of Object.keys(sum)) sum[key] += tally[key];
    report(packages[at], tally);
  });
report("all", sum);
process.exitCode = sum.wrong === 0 && sum.known >= LEAST_KNOWN * sum.total ? 0 : 1;
