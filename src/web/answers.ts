// A review goes from the worker to the receiver as a record, which only the request that asked ever reads. No address
// leads to it, so there is nothing to guess or to leak.
import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { MINUTE, SECOND } from "../../jobs/limits.js";
import type { RecordKind, Records } from "../../jobs/records.js";
import { Html } from "./views/html.js";

export interface Answer {
  status: number;
  view: Html;
}

/** Longer than a dead worker's jobs take to run again. */
export const ANSWER_WAIT_MS = 20 * SECOND;

const MAX_POLL_MS = 250;

const ANSWERS: RecordKind<{ v: 1; status: number; markup: string }> = {
  name: "page-answer",
  schema: z.object({ v: z.literal(1), status: z.number(), markup: z.string() }),
  keepMs: MINUTE,
};

export const leaveAnswer = (records: Records, jobId: string, { status, view }: Answer): Promise<void> =>
  records.set(ANSWERS, jobId, { v: 1, status, markup: view.markup });

/** Undefined if none came in time, or the visitor left. */
export async function collectAnswer(
  records: Records,
  jobId: string,
  hasLeft: () => boolean,
): Promise<Answer | undefined> {
  const deadline = Date.now() + ANSWER_WAIT_MS;
  for (let pause = 10; Date.now() < deadline && !hasLeft(); pause = Math.min(pause * 1.3, MAX_POLL_MS)) {
    await sleep(pause);
    // The job is stored, so a short outage only delays its answer.
    const record = await records.get(ANSWERS, jobId).catch(() => undefined);
    if (!record) continue;
    await records.delete(ANSWERS, jobId).catch(() => undefined);
    return { status: record.status, view: new Html(record.markup) };
  }
  return undefined;
}
