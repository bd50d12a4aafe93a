import { countOf } from "../src/review/present.js";
import type { JobRequest, Receiver, Submission, Versioned } from "./adapter.js";
import { digest, isReplaced, jobIdOf, storeKeys, type Envelope } from "./envelope.js";
import { describeError, TemporaryFailure } from "./errors.js";
import type { Lane } from "./lane.js";
import { MINUTE, SUBMIT_TIMEOUT_MS } from "./limits.js";
import { withTimeout } from "./timeout.js";
import { Turns } from "./turns.js";

const MAX_PRIORITY = 2 ** 21 - 1;

const UNAVAILABLE =
  "goreview's queue is unavailable or too busy, so it did not take this request. Try again in a minute.";

/** If every request of a burst were stored at once, step by step, a slow backend would finish none of them in time. */
const AT_ONCE = 64;
const AT_ONCE_FOR_A_WORKSPACE = 48;

/** The rest of the time is for the storing itself. */
const DOOR_PATIENCE_MS = SUBMIT_TIMEOUT_MS * 0.6;

export function submitter(lane: Lane): Receiver<Versioned>["submit"] {
  const door = new Turns(AT_ONCE, AT_ONCE_FOR_A_WORKSPACE);

  async function admitInTurn(id: string, request: JobRequest<Versioned>, signal: AbortSignal): Promise<Submission> {
    if (!(await door.take(request.workspace, DOOR_PATIENCE_MS))) throw new TemporaryFailure("too many requests wait");
    return admit(lane, id, request, signal).finally(() => {
      door.giveBack(request.workspace);
    });
  }

  return async (request) => {
    const id = jobIdOf(lane.platform, request.eventId);
    let submission: Submission;
    try {
      submission = await withTimeout(SUBMIT_TIMEOUT_MS, (signal) => admitInTurn(id, request, signal));
      const level = submission.status === "limited" && !submission.repeated ? "warn" : "debug";
      lane.log[level]({ jobId: id }, `request ${submission.status}`);
    } catch (error) {
      lane.log.warn({ jobId: id, cause: describeError(error) }, "request refused: the queue is unavailable");
      submission = { status: "unavailable", message: UNAVAILABLE };
    }
    lane.metrics.requests.inc({ platform: lane.platform, status: submission.status });
    return submission;
  };
}

async function admit(lane: Lane, id: string, request: JobRequest<Versioned>, signal: AbortSignal): Promise<Submission> {
  const { platform, queue, store, limits } = lane;
  // A job that ends between these two reads is stored again, and the worker then finds it done.
  const [done, stored] = await Promise.all([store.get(storeKeys.done(id)), queue.getJob(id)]);
  if (done ?? stored) return { status: "duplicate", id };
  signal.throwIfAborted();

  // The person comes first, so that one who floods does not use up their workspace's requests.
  if (request.user !== undefined) {
    const count = await store.count(storeKeys.requests(digest(platform, "user", request.user)), MINUTE);
    if (count > limits.userPerMinute) return limited("You have", limits.userPerMinute, count);
  }
  const workspace = digest(platform, "workspace", request.workspace);
  const count = await store.count(storeKeys.requests(workspace), MINUTE);
  if (count > limits.workspacePerMinute) return limited("This workspace has", limits.workspacePerMinute, count);

  const key = request.key === undefined ? undefined : digest(platform, "key", request.key);
  const { revision } = request;
  const envelope: Envelope = { v: 1, payload: JSON.stringify(request.payload), workspace, key, revision };
  // By now the person may have been told that the request was not taken.
  signal.throwIfAborted();
  // A workspace's nth request of the minute waits behind every other workspace's earlier ones, and no more.
  await queue.add(platform, envelope, { jobId: id, priority: Math.min(count, MAX_PRIORITY), delay: request.delayMs });
  // Only a stored job may replace others. If this fails, the job makes the same call when it starts.
  await isReplaced(store, envelope).catch(() => undefined);
  return { status: "queued", id };
}

const limited = (who: string, limit: number, count: number): Submission => ({
  status: "limited",
  message: `${who} reached the limit of ${countOf(limit, "request")} a minute. Try again in a minute.`,
  repeated: count > limit + 1,
});
