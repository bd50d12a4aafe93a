import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import path from "node:path";
import { afterAll } from "vitest";

const running = new Set();
const folders = [];

// Whatever a test file leaves behind goes when it ends, even after a failure.
afterAll(async () => {
  await Promise.all([...running].map((started) => started.kill()));
  for (const folder of folders) rmSync(folder, { recursive: true, force: true });
});

export function scratchFolder() {
  const folder = mkdtempSync(path.join(tmpdir(), "goreview-test-"));
  folders.push(folder);
  return folder;
}

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

export function startProcess(program, args, options = {}) {
  const child = spawn(program, args, { stdio: ["ignore", "pipe", "pipe"], ...options });
  const started = {
    pid: child.pid,
    stdout: "",
    stderr: "",
    hasExited: false,
    /** Resolves to the exit code, or to the signal's name. */
    exited: once(child, "close").then(([code, signal]) => {
      started.hasExited = true;
      running.delete(started);
      return code ?? signal;
    }),
    signal: (name) => child.kill(name),
    stop: () => (child.kill("SIGTERM"), started.exited),
    kill: () => (child.kill("SIGKILL"), started.exited),
  };
  child.stdout.setEncoding("utf8").on("data", (text) => (started.stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (started.stderr += text));
  running.add(started);
  return started;
}
