import { ThreadPool } from "../../jobs/analysis/pool.js";
import { SECOND } from "../../jobs/limits.js";
import { withTimeout } from "../../jobs/timeout.js";
import { WebServer } from "../web/server.js";
import { CliError } from "./common/cli-error.js";
import { createLog } from "./log.js";
import type { Role } from "./service.js";
import { loadSettings, type Settings } from "./settings.js";
import { tuneForService } from "./tune-v8.js";

/** Container platforms commonly allow 30 seconds after SIGTERM. */
const DRAIN_MS = 25 * SECOND;

/** Runs the service until a signal stops it, and then ends the process. */
export async function serve({ role }: { role: Role }): Promise<never> {
  const settings = loadSettings();
  if (role !== "all" && !("redisUrl" in settings.backend))
    throw new CliError(`--role ${role} needs REDIS_URL, because only one process can use the embedded queue`);
  tuneForService(settings.backend);
  const log = createLog(settings);
  for (const warning of settings.warnings) log.warn(warning);
  // Node's own report would print the error's message, which may quote somebody's code.
  process.on("unhandledRejection", (error) => {
    log.error({ err: error }, "a promise was rejected with nobody waiting for it");
  });
  process.on("uncaughtException", (error) => {
    log.fatal({ err: error }, "stopping after an unexpected error");
    process.exit(1);
  });

  // The port comes first, so that a busy one is reported before the slow steps.
  const server = new WebServer(log);
  const url = await server.listen(settings.port, settings.host).catch((error: unknown) => {
    throw new CliError(listenProblem(error, settings));
  });
  // The threads load their code while this one loads the rest of its own, and opens the queue.
  const pool = role === "receiver" ? undefined : new ThreadPool(settings.analysis, log);
  const { startService } = await import("./service.js");
  const stop = await startService(role, settings, server, pool, log).catch((error: unknown) => {
    server.abort();
    throw error;
  });
  // A terminal and npm each send their own SIGINT, so a second signal does not force an exit.
  const signalled = new Promise((resolve) => process.on("SIGTERM", resolve).on("SIGINT", resolve));
  log.info({ role, queue: "redisUrl" in settings.backend ? "redis" : "embedded" }, `goreview is ready at ${url}`);

  log.info({ signal: await signalled }, "stopping");
  try {
    await withTimeout(DRAIN_MS, stop);
    log.info("stopped");
  } catch (error) {
    log.warn({ err: error }, "stopped early; unfinished jobs will run again");
  }
  // The SDKs leave timers and sockets behind.
  process.exit(0);
}

function listenProblem(error: unknown, { host, port }: Settings): string {
  const code = error instanceof Error && "code" in error ? String(error.code) : "an unknown error";
  if (code === "EADDRINUSE") return `port ${port} is already in use; stop what uses it, or set PORT to another`;
  if (code === "EACCES") return `this user may not listen on port ${port}; set PORT to one above 1023`;
  return `cannot listen on ${host} (${code}); set HOST to an address of this machine, or to 0.0.0.0 for all`;
}
