// Generates concurrent programs, and compares their reviews with the race detector. Needs a build and Go 1.25 or later.
// Exits with 1 on a miss, a false alarm or a fault of the generator.
import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { Command, InvalidArgumentError } from "commander";
import { compare } from "./compare.mjs";
import { describe } from "./plan.mjs";

function wholeNumber(text) {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}

const { seed, count, keep } = new Command("node bench/race-generator/run.mjs")
  .option("--seed <N>", "which programs to generate", wholeNumber, 1)
  .option("--count <N>", "how many", wholeNumber, 1000)
  .option("--keep <DIR>", "write the programs that disagree, each with its simplest form, into this folder")
  .exitOverride(({ exitCode }) => process.exit(exitCode && 2))
  .parse()
  .opts();

function printByKind(title, programs) {
  console.log(`${title}: ${programs.length}`);
  const kinds = new Map();
  for (const { kind, number } of programs) kinds.set(kind, [...(kinds.get(kind) ?? []), number]);
  for (const [kind, numbers] of [...kinds].sort(([, a], [, b]) => b.length - a.length)) {
    console.log(`${String(numbers.length).padStart(5)}  ${kind} (${numbers.join(", ")})`);
  }
}

/** The evidence follows the code, so that its line numbers hold. */
function write(name, { plan, text, races, notes, race, failure }) {
  const evidence = [
    describe(plan),
    ...races.map(({ rule, line, message }) => `${rule}, line ${line}: ${message}`),
    ...notes.map(({ message }) => `note: ${message}`),
    ...((race ?? failure)?.trim().split("\n") ?? []),
  ];
  writeFileSync(path.join(keep, name), `${text}\n${evidence.map((line) => `// ${line}`.trimEnd()).join("\n")}\n`);
}

if (keep) mkdirSync(keep, { recursive: true });
const { programs, ordered, shown, unshown, misses, falseAlarms, faults } = await compare(seed, count);
const reported = (some) => some.filter((program) => program.reported).length;

console.log(`programs: ${programs.length} (seed ${seed})`);
console.log(`ordered by construction: ${ordered.length}`);
console.log(`built to race, but the detector did not show it: ${unshown.length} (we reported ${reported(unshown)})`);
console.log(`races that the detector showed: ${shown.length}`);
console.log(`of those, found: ${reported(shown)}`);
printByKind("misses", misses);
printByKind("false alarms", falseAlarms);
printByKind("generator faults", faults);

for (const [prefix, some] of Object.entries({ miss: misses, "false-alarm": falseAlarms, fault: faults })) {
  for (const program of some) {
    process.exitCode = 1;
    if (keep) write(`${prefix}-${program.number}.go`, program);
    if (keep && program.simplest) write(`${prefix}-${program.number}-simplest.go`, program.simplest);
  }
}
