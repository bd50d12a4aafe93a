import { statSync } from "node:fs";
import { availableParallelism } from "node:os";
import path from "node:path";
import { packageRoot } from "../../package-root.js";
import { Progress } from "./progress.js";
import type { Report } from "./report.js";
import { reviewFolder, type Task } from "./review-folder.js";

/** A new thread loads the parser and warms up the compiler, which takes about as long as reviewing this much code. */
const BYTES_PER_THREAD = 1_000_000;

// Together these keep a review of Go's own tree under 1 GB, however many cores there are.
const MAX_THREADS = 6;
const MAX_BYTES_AT_ONCE = 6_000_000;
const HEAP_LIMITS = { maxOldGenerationSizeMb: 512, maxYoungGenerationSizeMb: 24 };

interface Job {
  task: Task;
  bytes: number;
  /** Its place among the reports, which does not depend on who finishes first. */
  at: number;
}

/** Reviews each task's folder, on several threads if there is enough code to pay for them. */
export async function reviewFolders(tasks: readonly Task[]): Promise<Report[]> {
  const jobs = tasks.map((task, at) => ({ task, at, bytes: sizeOf(task) })).sort((a, b) => b.bytes - a.bytes);
  const total = jobs.reduce((sum, { bytes }) => sum + bytes, 0);
  // The largest folder takes one thread for itself, so only the rest can be shared out.
  const worthwhile = 1 + Math.floor((total - (jobs[0]?.bytes ?? 0)) / BYTES_PER_THREAD);
  const threads = Math.min(worthwhile, jobs.length, availableParallelism(), MAX_THREADS);

  const reports: Report[] = [];
  const progress = new Progress(jobs.length, total);
  const finish = ({ at, bytes }: Job, report: Report): void => {
    reports[at] = report;
    progress.advance(bytes);
  };
  try {
    for (const job of threads > 1 ? await onThreads(jobs, threads, finish) : jobs) {
      finish(job, reviewFolder(job.task));
    }
  } finally {
    progress.clear();
  }
  return reports;
}

/** Takes the jobs largest first. Returns those that need more memory than a thread has. */
async function onThreads(
  jobs: readonly Job[],
  threads: number,
  finish: (job: Job, report: Report) => void,
): Promise<Job[]> {
  const { Piscina } = await import("piscina");
  const pool = new Piscina<Task, Report>({
    filename: path.join(packageRoot, "dist/src/cli/check/review-folder.js"),
    name: "reviewFolder",
    minThreads: threads,
    maxThreads: threads,
    resourceLimits: HEAP_LIMITS,
    recordTiming: false,
  });
  const waiting = [...jobs];
  const running = new Map<Job, Promise<void>>();
  const tooLarge: Job[] = [];
  const run = async (job: Job): Promise<void> => {
    try {
      finish(job, await pool.run(job.task));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ERR_WORKER_OUT_OF_MEMORY") throw error;
      tooLarge.push(job);
    }
    running.delete(job);
  };
  try {
    while (waiting.length + running.size > 0) {
      const busy = [...running.keys()].reduce((sum, { bytes }) => sum + weightOf(bytes), 0);
      const at =
        running.size < threads ? waiting.findIndex(({ bytes }) => busy + weightOf(bytes) <= MAX_BYTES_AT_ONCE) : -1;
      const [job] = at < 0 ? [] : waiting.splice(at, 1);
      if (job) running.set(job, run(job));
      else await Promise.race(running.values());
    }
  } finally {
    await pool.destroy();
  }
  return tooLarge;
}

/** Even the largest folder leaves room for small ones beside it. */
const weightOf = (bytes: number): number => Math.min(bytes, MAX_BYTES_AT_ONCE * 0.75);

function sizeOf({ files }: Task): number {
  return files.reduce((sum, file) => {
    try {
      return sum + statSync(file.path).size;
    } catch {
      // The review will say why it cannot be read.
      return sum;
    }
  }, 0);
}
