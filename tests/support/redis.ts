import { Redis } from "ioredis";
import { freePort, scratchFolder, startProcess } from "./processes.js";
import { waitFor } from "./wait.js";

/** A real, durable Redis on a free port. After `kill`, `start` brings it back with the same port and data. */
export async function startRedis(extraArgs = []) {
  const folder = scratchFolder();
  let port = await freePort();
  let server;

  async function launch() {
    const args = ["--port", port, "--bind", "127.0.0.1", "--dir", folder, "--appendonly", "yes", "--save", ""];
    server = startProcess("redis-server", [...args, ...extraArgs].map(String));
    await waitFor(() => server.hasExited || server.stdout.includes("Ready to accept connections"), "Redis to start");
    return !server.hasExited;
  }

  // Another test may take the port between our finding it and Redis binding it.
  for (let tries = 1; !(await launch()); tries++) {
    if (tries === 3) throw new Error(`Redis did not start:\n${server.stdout}${server.stderr}`);
    port = await freePort();
  }
  return {
    url: `redis://127.0.0.1:${port}`,
    port,
    start: () => waitFor(launch, "Redis to get its port back"),
    kill: () => server.kill(),
    signal: (name) => server.signal(name),
    /** Spares a test the ten seconds that a dead worker's locks and leases last. */
    async lapseLocks() {
      const client = new Redis(port, "127.0.0.1");
      for (const key of await client.keys("*")) if (/:lock$|:lease:/.test(key)) await client.del(key);
      client.disconnect();
    },
  };
}
