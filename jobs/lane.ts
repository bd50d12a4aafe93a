import type { Logger } from "pino";
import type { BullQueue, Store } from "./backends/backend.js";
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
