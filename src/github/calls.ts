// Comments that call us.
import { z } from "zod";
import { MINUTE } from "../../jobs/limits.js";
import type { RecordKind } from "../../jobs/records.js";
import { CALLS_WINDOW_MS, MAX_CALLS } from "./limits.js";
import type { Call } from "./payload.js";
import { keyOf } from "./record/markers.js";
import { replyOnce } from "./reply.js";
import { reviewPull } from "./review-pull.js";
import type { Session } from "./session.js";

const callsSchema = z.object({ v: z.literal(1), since: z.number(), jobs: z.array(z.string()) });

const CALLS: RecordKind<z.infer<typeof callsSchema>> = {
  name: "github-calls",
  schema: callsSchema,
  keepMs: CALLS_WINDOW_MS,
};

const PAST_LIMIT = `You have reached the limit of ${MAX_CALLS} requests in ${CALLS_WINDOW_MS / MINUTE} minutes here. Try again later.`;

export async function takeCall(session: Session, call: Call): Promise<void> {
  if (!(await isForUs(session, call))) return;
  const count = await countCall(session, call);
  if (count > MAX_CALLS + 1) return;
  if (count > MAX_CALLS) await replyOnce(session, call, keyOf("limit", session.job.id), PAST_LIMIT);
  else if (call.text === undefined) await reviewPull(session, call);
}

export async function isForUs({ login }: Session, { name }: Call): Promise<boolean> {
  return name === undefined || name === (await login())?.toLowerCase().replace(/\[bot\]$/, "");
}

/** Which of this person's recent calls it is, from 1. One pull request's jobs never run at once, so nothing is lost. */
async function countCall({ job, repository, number }: Session, { user }: Call): Promise<number> {
  const key = `${repository}#${number} ${user}`;
  const stored = await job.records.get(CALLS, key);
  const calls =
    stored && Date.now() - stored.since < CALLS_WINDOW_MS ? stored : { v: 1 as const, since: Date.now(), jobs: [] };
  if (calls.jobs.includes(job.id)) return calls.jobs.indexOf(job.id) + 1;
  if (calls.jobs.length <= MAX_CALLS) await job.records.set(CALLS, key, { ...calls, jobs: [...calls.jobs, job.id] });
  return calls.jobs.length + 1;
}

/** Not by the job, since GitHub can redeliver a comment after the queue has forgotten it. */
export const answerKey = ({ commentId, text = "" }: Call): string => keyOf("answer", String(commentId), text);
