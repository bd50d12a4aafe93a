// A job that no worker takes must still leave the queue, since it holds pasted code. Any running process sees to that,
// a receiver too, and tells the person first.
import { randomUUID } from "node:crypto";
import type { Adapter, Analysis, Failure } from "./adapter.js";
import type { BullQueue } from "./backends/backend.js";
import { envelopeSchema, isReplaced, readJob, storeKeys, type StoredJob } from "./envelope.js";
import { PermanentFailure } from "./errors.js";
import { allJobs, type Lane } from "./lane.js";
import { takeLease } from "./lease.js";
import { ATTEMPT_MS, HOUR, RETENTION_MS } from "./limits.js";
import { Records } from "./records.js";
import { withTimeout } from "./timeout.js";

/** The last hour of a job's time is for telling the person, should the platform be down at first. */
const ABANDONED_MS = RETENTION_MS - HOUR;

/** After this many, the platform is taken to be down, and the rest wait for the next round. */
const MAX_FAILURES_A_ROUND = 5;

const FAILURE: Failure = {
  cause: "abandoned",
  message: `goreview had no worker to answer this within the limit of ${ABANDONED_MS / HOUR} hours. Please ask again later.`,
};

const refuse = (): Promise<never> => Promise.reject(new PermanentFailure("giving up takes no analysis"));
const NO_ANALYSIS: Analysis = { reviewPaste: refuse, review: refuse, findExplanations: refuse };

/** Without an adapter, as for a platform that is no longer configured, nobody can be told. */
export async function removeAbandoned(lane: Lane, adapter: Adapter | undefined): Promise<void> {
  let failures = 0;
  for (const id of await abandonedIds(lane.queue)) {
    const job = await lane.queue.getJob(id);
    if (!job || idleMs(job) < ABANDONED_MS) continue;
    const log = lane.log.child({ jobId: id });
    let isTold = false;
    try {
      if (adapter && failures < MAX_FAILURES_A_ROUND) isTold = await tell({ ...lane, log }, adapter, job, id);
    } catch (error) {
      if (!(error instanceof PermanentFailure)) failures++;
      log.warn({ err: error }, "could not say that no worker took the job");
    }
    if (!isTold && idleMs(job) < RETENTION_MS) continue;
    await job.remove();
    lane.metrics.failures.inc({ platform: lane.platform, cause: FAILURE.cause });
    log.error({ isTold }, "job removed unanswered: no worker took it in time");
  }
}

/** An active job counts too: its worker may have been the last, and died. */
async function abandonedIds(queue: BullQueue): Promise<string[]> {
  const ids: string[] = [];
  for (const state of ["waiting", "prioritized", "delayed", "active"] as const)
    for await (const job of allJobs(queue, state)) if (job.id && idleMs(job) >= ABANDONED_MS) ids.push(job.id);
  return ids;
}

function idleMs({ timestamp, processedOn, data }: StoredJob): number {
  const retriedAt = envelopeSchema.safeParse(data).data?.retried?.at;
  return Date.now() - Math.max(timestamp, processedOn ?? 0, retriedAt ?? 0);
}

/** True once nothing is left to say. The lease keeps two processes from both saying it. */
async function tell({ store, log }: Lane, adapter: Adapter, job: StoredJob, id: string): Promise<boolean> {
  const stored = readJob(job, adapter);
  if (!stored) return false;
  const release = await takeLease(store, stored.envelope.key ?? id, randomUUID(), () => undefined);
  if (!release) return false;
  try {
    if ((await store.get(storeKeys.done(id))) ?? (await isReplaced(store, stored.envelope))) return true;
    const context = { id, isRetry: true, analysis: NO_ANALYSIS, records: new Records(store), log };
    await withTimeout(ATTEMPT_MS, (signal) => adapter.giveUp(stored.payload, FAILURE, { ...context, signal }));
    await store.set(storeKeys.done(id), "1", RETENTION_MS);
    return true;
  } finally {
    await release();
  }
}
