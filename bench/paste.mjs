// Times the analysis of pastes in a warm process, and how it grows with the input: node --expose-gc bench/paste.mjs
import { getHeapStatistics } from "node:v8";
import { Flow } from "../dist/src/flow/index.js";
import { check, parse, Source } from "../dist/src/go/index.js";
import { reviewPaste } from "../dist/src/intake/review-paste.js";
import { review } from "../dist/src/review/review.js";
import { freshen, readPaste } from "./support/pastes.mjs";
import { machine, median, timeOf } from "./support/timing.mjs";

const TARGETS = { "receivers-40": undefined, "races-40": undefined, "receivers-100": 20, "races-200": 50 };
const MOST_GROWTH = 12;
const ROUNDS = 200;

function warmTime(work, rounds) {
  const times = Array.from({ length: 2 * rounds }, () => timeOf(work));
  return median(times.slice(rounds));
}

/** The mean, because a median of short rounds would leave out the garbage collection that they cause. */
function meanTime(work, rounds) {
  const repeat = () => Array.from({ length: rounds }).forEach(work);
  repeat();
  return timeOf(repeat) / rounds;
}

let missed = false;
const times = Object.entries(TARGETS).map(([name, target]) => {
  const text = readPaste(name);
  const paste = () => reviewPaste({ name, text: freshen(text) }, { hints: true });
  const ms = warmTime(paste, ROUNDS);
  missed ||= ms > target;
  return { paste: name, ms: Number(ms.toFixed(2)), target: target ?? "", findings: paste().findings.length };
});
console.table(times);

/** Copies of a program in one file, each with its own names, and a `main` that runs them all. */
function repeated(name, copies) {
  const [, header, body] = /^([^]*?^\)\n)([^]*)$/m.exec(readPaste(name));
  const declared = [...body.matchAll(/^(?:type|var|func) (\w+)/gm)].map(([, word]) => word);
  const names = new RegExp(`(?<![\\w.])(?:${declared.join("|")})\\b(?!:| +\\*?\\w+$)`, "gm");
  const parts = Array.from({ length: copies }, (_, at) => body.replace(names, (word) => `${word}${at}`));
  return `${header}${parts.join("")}`;
}

/** What the syntax tree, the types and the flow analyses hold at once. */
function memoryFor(text) {
  const held = [];
  const sizes = Array.from({ length: 6 }, () => {
    const flow = new Flow(check(parse(new Source("big.go", text)).files), () => undefined);
    held.push(flow, flow.races(), flow.lostWrites(), flow.nils());
    globalThis.gc();
    return getHeapStatistics().used_heap_size;
  });
  // Some steps also free what is left of earlier work.
  return median(sizes.slice(1).map((size, at) => size - sizes[at]));
}

const growth = ["receivers-100", "races-200"].map((name) => {
  const [small, large] = [10, 100].map((copies) => {
    const text = repeated(name, copies);
    const run = () => review([{ path: "big.go", text }], { hints: true });
    return { ms: meanTime(run, 500 / copies), bytes: memoryFor(text), ...run() };
  });
  const [time, memory] = [large.ms / small.ms, large.bytes / small.bytes];
  missed ||= Math.max(time, memory) > MOST_GROWTH;
  return {
    paste: name,
    lines: `${small.lines} → ${large.lines}`,
    findings: `${small.findings.length} → ${large.findings.length}`,
    ms: `${small.ms.toFixed(0)} → ${large.ms.toFixed(0)}`,
    "time ×": time.toFixed(1),
    "memory ×": memory.toFixed(1),
  };
});
console.table(growth);
console.log(machine());
process.exitCode = missed ? 1 : 0;
