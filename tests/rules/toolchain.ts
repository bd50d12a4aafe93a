import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { canUse } from "../support/tools.js";
import { GO_VERSION } from "./cases.js";

const minorOf = (version) => Number(/1\.(\d+)/.exec(version)?.[1]);

function run(program, args, cwd) {
  const env = { ...process.env, GOTOOLCHAIN: "local", GOPROXY: "off", GOWORK: "off", GOFLAGS: "" };
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd,
    env,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (error) throw error;
  return { status, stdout, stderr };
}

/** An older Go cannot compile the cases. In CI that is a failure, and elsewhere a reason to skip. */
export const canCompile =
  canUse("go") && (Boolean(process.env.CI) || minorOf(run("go", ["version"]).stdout) >= minorOf(GO_VERSION));

/** The line that gives a case's version to the harness becomes the one that gives it to the compiler. */
const forCompiler = (text) => text.replace(/^\/\/ go (1\.\d+)\n/, "//go:build go$1\n");

/**
 * Gives each package, a list of files, to gofmt and the compiler, in one run of each.
 * Returns for each its `unformatted` files and its `errors`.
 */
export function judge(packages) {
  const folder = mkdtempSync(path.join(tmpdir(), "goreview-cases-"));
  try {
    writeFileSync(path.join(folder, "go.mod"), `module cases\n\ngo ${GO_VERSION}\n`);
    packages.forEach((files, at) => {
      mkdirSync(path.join(folder, `p${at}`));
      for (const file of files) writeFileSync(path.join(folder, `p${at}`, file.path), forCompiler(file.text));
    });
    const verdicts = packages.map(() => ({ unformatted: [], errors: [] }));
    for (const [, at, file] of run("gofmt", ["-l", "."], folder).stdout.matchAll(/^p(\d+)\/(.+)$/gm))
      verdicts[at].unformatted.push(file);
    for (const { at, ...error } of compile(folder)) verdicts[at].errors.push(error);
    return verdicts;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** `go list -export` compiles without linking, which would take far longer. */
function compile(folder) {
  const flags = ["-e", "-export", "-test", "-gcflags=-e -N -l", "-json=ImportPath,Error,DepsErrors"];
  const { status, stdout, stderr } = run("go", ["list", ...flags, "./..."], folder);
  if (status !== 0) throw new Error(`go list failed: ${stderr}`);
  return JSON.parse(`[${stdout.replaceAll("}\n{", "},{")}]`).flatMap(({ ImportPath, Error, DepsErrors = [] }) => {
    const at = Number(/^cases\/p(\d+)/.exec(ImportPath)[1]);
    return [Error ?? [], DepsErrors].flat().flatMap(({ Err }) => {
      const located = [...Err.matchAll(/^p\d+\/(\S+?):(\d+):(?:\d+:)? (.*)/gm)];
      if (located.length === 0) return [{ at, file: "", line: 0, message: Err }];
      return located.map(([, file, line, message]) => ({ at, file, line: Number(line), message }));
    });
  });
}
