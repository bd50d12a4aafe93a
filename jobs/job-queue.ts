import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import { removeAbandoned } from "./abandoned.js";
import type { Adapter, Receiver, Versioned } from "./adapter.js";
import type { ThreadPool } from "./analysis/pool.js";
import type { Backend, BullWorker } from "./backends/backend.js";
import { listFailed, removeOldFailed, retryFailed, type FailedJob } from "./failed-jobs.js";
import type { Lane } from "./lane.js";
import { backoffMs, LOCK_MS, SECOND, STALL_CHECK_MS, SUBMIT_TIMEOUT_MS, type QueueLimits } from "./limits.js";
import { measure } from "./measure.js";
import { Metrics } from "./metrics.js";
import { Records } from "./records.js";
import { Runner } from "./runner.js";
import { submitter } from "./submit.js";
import { withTimeout } from "./timeout.js";

/** The runner decides when a job has had enough attempts or stalls, so that it can tell the person. */
const NEVER_REACHED = 1000;

/** The queues of all platforms, on one backend. */
export class JobQueue {
  readonly metrics = new Metrics();
  private readonly lanes = new Map<string, Lane>();
  private readonly workers: { worker: BullWorker; runner: Runner }[] = [];

  /** `platforms` names those that are not configured too, since their old jobs must still be listed and removed. */
  constructor(
    private readonly backend: Backend,
    platforms: readonly string[],
    limits: QueueLimits,
    parentLog: Logger,
  ) {
    for (const platform of platforms) {
      const log = parentLog.child({ platform });
      const queue = backend.queue(platform, {
        defaultJobOptions: {
          attempts: NEVER_REACHED,
          backoff: { type: "custom" },
          removeOnComplete: true,
          stackTraceLimit: 0,
        },
        streams: { events: { maxLen: 100 } },
      });
      queue.on("error", this.errorLogger(log));
      this.lanes.set(platform, { platform, queue, store: backend.store, limits, metrics: this.metrics, log });
    }
  }

  receiver(platform: string): Receiver<Versioned> {
    const lane = this.lane(platform);
    return { submit: submitter(lane), records: new Records(lane.store), log: lane.log };
  }

  /** Starts running a platform's jobs in this process. */
  work(platform: string, adapter: Adapter, pool: ThreadPool): void {
    const lane = this.lane(platform);
    const runner = new Runner({ ...lane, store: this.backend.patientStore() }, adapter, pool);
    const worker = this.backend.worker(platform, (job) => runner.run(job), {
      concurrency: lane.limits.concurrency,
      lockDuration: LOCK_MS,
      stalledInterval: STALL_CHECK_MS,
      maxStalledCount: NEVER_REACHED,
      runRetryDelay: SECOND,
      settings: { backoffStrategy: backoffMs },
    });
    worker.on("error", this.errorLogger(lane.log));
    worker.on("stalled", (jobId) => {
      lane.log.warn({ jobId }, "job lost its worker and will run again");
    });
    worker.on("lockRenewalFailed", (ids) => {
      for (const id of ids) runner.abandon(id);
    });
    this.workers.push({ worker, runner });
  }

  /** Whether a request would be stored. It writes, because a Redis that is full or a replica still answers reads. */
  isReady(): Promise<boolean> {
    return withTimeout(SUBMIT_TIMEOUT_MS, () => this.backend.store.set("ready", "1", SECOND)).then(
      () => true,
      () => false,
    );
  }

  /** Brings the gauges up to date. */
  async measure(): Promise<void> {
    const { queueUp, queueDepth, queueAge } = this.metrics;
    try {
      await withTimeout(SUBMIT_TIMEOUT_MS, () => Promise.all([...this.lanes.values()].map(measure)));
      queueUp.set(1);
    } catch {
      queueUp.set(0);
      queueDepth.reset();
      queueAge.reset();
    }
  }

  /** Removes jobs that are past their time, and gives back the space. The adapters tell those who still wait. */
  async tidy(adapters: ReadonlyMap<string, Adapter>): Promise<void> {
    if (!this.backend.isConnected()) return;
    const rounds = [...this.lanes.values()].map(async (lane) => {
      try {
        await removeOldFailed(lane.queue);
        await removeAbandoned(lane, adapters.get(lane.platform));
      } catch (error) {
        lane.log.warn({ err: error }, "could not remove old jobs");
      }
    });
    await Promise.all(rounds);
    await this.backend.tidy();
  }

  /** Newest first. */
  async failedJobs(): Promise<FailedJob[]> {
    const lists = await Promise.all([...this.lanes.values()].map(({ platform, queue }) => listFailed(platform, queue)));
    return lists.flat().sort((a, b) => b.failedAt.localeCompare(a.failedAt));
  }

  /** Returns the ids that were those of failed jobs. */
  async retry(ids: readonly string[]): Promise<string[]> {
    const retried: string[] = [];
    for (const id of ids) {
      const lane = this.lanes.get(id.slice(0, id.lastIndexOf("-")));
      if (lane && (await retryFailed(lane.queue, id))) retried.push(id);
    }
    return retried;
  }

  /** Takes no more jobs, and waits for the running ones. */
  async drain(): Promise<void> {
    const open = new Set(this.workers);
    for (const entry of open) void entry.worker.close().finally(() => open.delete(entry));
    // Without Redis a worker never finishes closing, so then only its jobs are waited for.
    while ([...open].some(({ runner }) => this.backend.isConnected() || !runner.isIdle)) await sleep(SECOND / 50);
  }

  async close(): Promise<void> {
    // A queue that never saw Redis would wait for it before closing.
    if (this.backend.isConnected()) await Promise.all([...this.lanes.values()].map(({ queue }) => queue.close()));
    await this.backend.close();
  }

  private lane(platform: string): Lane {
    const lane = this.lanes.get(platform);
    if (!lane) throw new Error(`no queue was opened for ${platform}`);
    return lane;
  }

  /** The backend logs an outage once; each queue and worker would repeat it every second. */
  private errorLogger(log: Logger): (error: Error) => void {
    return (error) => {
      if (this.backend.isConnected() && !("syscall" in error)) log.warn({ err: error }, "the queue reported an error");
    };
  }
}
