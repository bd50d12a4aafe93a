import type { JobState } from "bullmq";
import type { Logger } from "pino";
import type { BullQueue, Store } from "./backends/backend.js";
import type { StoredJob } from "./envelope.js";
import type { QueueLimits } from "./limits.js";
import type { Metrics } from "./metrics.js";

/** One platform's queue. Each has its own, so that its outage holds up no other. */
export interface Lane {
  platform: string;
  queue: BullQueue;
  store: Store;
  limits: QueueLimits;
  metrics: Metrics;
  log: Logger;
}

/** Each job brings its paste, so few are read at a time. */
const PAGE = 100;

/** A job that moves meanwhile may be missed, or met twice. */
export async function* allJobs(queue: BullQueue, state: JobState): AsyncIterable<StoredJob> {
  for (let start = 0; ; start += PAGE) {
    const jobs = await queue.getJobs([state], start, start + PAGE - 1);
    yield* jobs;
    if (jobs.length < PAGE) return;
  }
}
