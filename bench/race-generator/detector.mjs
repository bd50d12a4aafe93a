// Runs programs under Go's race detector. Many share a binary, because building is slow, but each run is a process of
// its own: the detector drops a report whose stacks or address it has seen, and a map race can kill the process.
import { execFile } from "node:child_process";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { promisify } from "node:util";
import pMap from "p-map";

export const GO_VERSION = "1.25";
const PROGRAMS_PER_BINARY = 250;
/** The detector sees only the schedule that happened, so a quiet program is run again with these GOMAXPROCS. */
const THREADS = [2, 1, 4, 8];
const HANG_MS = 60_000;
const RACE = /WARNING: DATA RACE|fatal error: concurrent map|panic: sync: WaitGroup (?:misuse|is reused)/;

const exec = promisify(execFile);

const dispatcher = (count) => `package main

import ("os"; "runtime"; "strconv"; "time")

var programs = []func(){${Array.from({ length: count }, (_, index) => `main_${index}`).join(", ")}}

func main() {
	index, _ := strconv.Atoi(os.Args[1])
	os.Stdout = nil // Writing to a file takes a lock, which would hide races.
	programs[index]()
	for waiting := true; waiting; waiting = runtime.NumGoroutine() > 1 {
		time.Sleep(5 * time.Millisecond)
	}
}
`;

/** Numbers every top-level name, so that programs can share a package. Lines stay where they were. */
function numbered(text, index) {
  const names = Array.from(text.matchAll(/^(?:func|type|var) (\w+)/gm), ([, name]) => name);
  return text.replace(new RegExp(`(?<!package )\\b(?:${names.join("|")})\\b`, "g"), `$&_${index}`);
}

async function observe(binary, index) {
  for (const threads of THREADS) {
    const env = { GOMAXPROCS: String(threads), GORACE: "halt_on_error=1 atexit_sleep_ms=0" };
    try {
      await exec(binary, [String(index)], { env, timeout: HANG_MS });
    } catch ({ stderr, killed, message }) {
      return RACE.test(stderr) ? { race: stderr } : { failure: killed ? "it never ended" : stderr || message };
    }
  }
  return {};
}

async function runBatch(texts) {
  const folder = await mkdtemp(path.join(tmpdir(), "race-generator-"));
  const write = (name, text) => writeFile(path.join(folder, name), text);
  try {
    await write("go.mod", `module generated\n\ngo ${GO_VERSION}\n`);
    await write("main.go", dispatcher(texts.length));
    for (const [index, text] of texts.entries()) await write(`program${index}.go`, numbered(text, index));
    const binary = path.join(folder, "programs");
    await exec("go", ["build", "-race", "-o", binary], { cwd: folder });
    return await pMap(texts.keys(), (index) => observe(binary, index), { concurrency: 2 });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** For each program: `race` with the report, `failure` if it crashed or hung for another reason, or neither. */
export async function detect(texts) {
  const outcomes = [];
  for (let from = 0; from < texts.length; from += PROGRAMS_PER_BINARY) {
    outcomes.push(...(await runBatch(texts.slice(from, from + PROGRAMS_PER_BINARY))));
  }
  return outcomes;
}
