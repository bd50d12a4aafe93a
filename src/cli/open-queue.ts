import type { Logger } from "pino";
import { BackendError, type Backend } from "../../jobs/backends/backend.js";
import { openBackend } from "../../jobs/backends/open.js";
import { JobQueue } from "../../jobs/job-queue.js";
import { CliError } from "./cli-error.js";
import { PLATFORMS } from "./platforms.js";
import type { Settings } from "./settings.js";

export async function openQueue(settings: Settings, log: Logger): Promise<{ queue: JobQueue; backend: Backend }> {
  try {
    const backend = await openBackend(settings.backend, log);
    return { queue: new JobQueue(backend, Object.keys(PLATFORMS), settings.queue, log), backend };
  } catch (error) {
    throw error instanceof BackendError ? new CliError(error.message) : error;
  }
}
