import type { BullQueue } from "./backends/backend.js";
import { envelopeSchema } from "./envelope.js";

/** What an operator sees of a failed job, which is nothing of its payload. */
export interface FailedJob {
  id: string;
  platform: string;
  receivedAt: string;
  failedAt: string;
  attempts: number;
  reason: string;
}

const PAGE = 200;

export async function listFailed(platform: string, queue: BullQueue): Promise<FailedJob[]> {
  const failed: FailedJob[] = [];
  for (let start = 0; failed.length === start; start += PAGE) {
    for (const job of await queue.getJobs(["failed"], start, start + PAGE - 1))
      failed.push({
        id: job.id ?? "",
        platform,
        receivedAt: new Date(job.timestamp).toISOString(),
        failedAt: new Date(job.finishedOn ?? job.timestamp).toISOString(),
        attempts: job.attemptsMade,
        reason: job.failedReason,
      });
  }
  return failed;
}

/** Gives a failed job all its attempts again. False if no failed job has this id. */
export async function retryFailed(queue: BullQueue, id: string): Promise<boolean> {
  const job = await queue.getJob(id);
  if (!job || !(await job.isFailed())) return false;
  const { data: envelope } = envelopeSchema.safeParse(job.data);
  if (envelope)
    await job.updateData({ ...envelope, failure: undefined, retried: { at: Date.now(), stalls: job.stalledCounter } });
  await job.retry("failed", { resetAttemptsMade: true });
  return true;
}
