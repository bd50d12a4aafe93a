import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";

export const ROOT = path.join(import.meta.dirname, "../..");

export const goreviewIn = (root) => [process.execPath, path.join(root, "dist/src/cli/main.cjs"), "check"];

/** Runs a linter, for which finding something is no failure. */
export function run([program, ...args], options = {}) {
  const result = spawnSync(program, args, { encoding: "utf8", maxBuffer: 2 ** 29 - 24, ...options });
  if (result.error) throw new Error(`cannot run ${program}: ${result.error.message}`);
  return result;
}

const scratchFolders = [];
process.on("exit", () => {
  for (const folder of scratchFolders) rmSync(folder, { recursive: true, force: true });
});

/** Removed when the process ends. */
export function scratchFolder() {
  const folder = mkdtempSync(path.join(tmpdir(), "goreview-bench-"));
  scratchFolders.push(folder);
  return folder;
}

export const PEERS = { "go vet": ["go", "vet"], staticcheck: ["staticcheck"], revive: ["revive"] };

/** The `file:line:column: message` lines that the peers print. */
export const diagnosticsOf = ({ stdout, stderr }) =>
  [...`${stdout}\n${stderr}`.matchAll(/^(?:vet: )?(\S+\.go):(\d+):\d+: (.*)$/gm)].map(([, file, line, message]) => ({
    file,
    line: Number(line),
    message,
  }));
