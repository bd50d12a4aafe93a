import path from "node:path";
import type { Logger } from "pino";
import { Piscina } from "piscina";
import { packageRoot } from "../../src/package-root.js";
import { countOf } from "../../src/present/words.js";
import type { Review } from "../../src/review/types.js";
import { FairSemaphore } from "../fair-semaphore.js";
import { MINUTE } from "../limits.js";
import type { Progress, Task } from "./thread.js";

/** Each holds about 30 MB and takes most of a second to warm up, so any more are started when there is work for them. */
const RESIDENT_THREADS = 2;
const EXTRA_THREAD_IDLE_MS = 10 * MINUTE;

export interface AnalysisLimits {
  threads: number;
  /** For one paste. */
  timeMs: number;
  /** For the heap of one thread. */
  memoryMb: number;
}

/** A task was stopped at a limit. The message completes the sentence "the analysis …". */
export class PastLimit extends Error {
  constructor(
    readonly limit: "time" | "memory",
    figure: string,
    /** What it had found by then, if anything. */
    readonly soFar: Review | undefined,
  ) {
    super(`passed the ${limit} limit of ${figure}`);
  }
}

/** Analysis threads, shared round-robin among workspaces. One workspace never holds them all. */
export class ThreadPool {
  private readonly piscina: Piscina;
  private readonly semaphore: FairSemaphore;
  private readonly onProgress = new Map<number, (progress: Progress) => void>();
  private tickets = 0;

  constructor(
    readonly limits: AnalysisLimits,
    log: Logger,
  ) {
    this.semaphore = new FairSemaphore(limits.threads, Math.max(1, limits.threads - 1));
    this.piscina = new Piscina({
      // Through the package's root, because a thread needs the built file even when tests load this one as source.
      filename: path.join(packageRoot, "dist/jobs/analysis/load-thread.js"),
      minThreads: Math.min(limits.threads, RESIDENT_THREADS),
      maxThreads: limits.threads,
      idleTimeout: EXTRA_THREAD_IDLE_MS,
      // By default an idle thread blocks, and then V8 never gets to shrink its heap.
      atomics: "disabled",
      resourceLimits: { maxOldGenerationSizeMb: limits.memoryMb },
      // On a busy machine, acknowledging requests comes first.
      niceIncrement: process.platform === "linux" ? 5 : 0,
      recordTiming: false,
    });
    this.piscina.on("message", (progress: Progress) => this.onProgress.get(progress.ticket)?.(progress));
    this.piscina.on("error", (error) => {
      log.error({ err: error }, "an analysis thread failed");
    });
  }

  /** Resolves once a thread has loaded, or has failed to. */
  async warmUp(): Promise<void> {
    const task: Task = { kind: "search", query: "" };
    await this.piscina.run({ ticket: this.tickets++, task }).catch(() => undefined);
  }

  async run<Result>(task: Task, workspace: string, timeMs: number, signal: AbortSignal): Promise<Result> {
    await this.semaphore.acquire(workspace);
    const ticket = this.tickets++;
    const overtime = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    let soFar: Review | undefined;
    this.onProgress.set(ticket, (progress) => {
      soFar = progress.soFar;
      timer ??= setTimeout(() => {
        // If the main thread was blocked, a result that came in time is still unread. Let it arrive first.
        setImmediate(() => {
          overtime.abort();
        });
      }, timeMs);
    });
    try {
      signal.throwIfAborted();
      return (await this.piscina.run({ ticket, task }, { signal: overtime.signal })) as Result;
    } catch (error) {
      if (overtime.signal.aborted) throw new PastLimit("time", countOf(timeMs / 1000, "second"), soFar);
      if (error instanceof Error && "code" in error && error.code === "ERR_WORKER_OUT_OF_MEMORY")
        throw new PastLimit("memory", `${this.limits.memoryMb} MB`, soFar);
      throw error;
    } finally {
      clearTimeout(timer);
      this.onProgress.delete(ticket);
      this.semaphore.release(workspace);
    }
  }

  close(): Promise<void> {
    return this.piscina.destroy();
  }
}
