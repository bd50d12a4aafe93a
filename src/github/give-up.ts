import type { Failure } from "../../jobs/adapter.js";
import { answerKey, isForUs } from "./calls.js";
import type { Payload } from "./payload.js";
import { keyOf } from "./record/markers.js";
import { words } from "./render/markdown.js";
import { replyOnce } from "./reply.js";
import type { Session } from "./session.js";

/** Says why no answer comes. A failure that every push would meet is said once. */
export async function tellFailure(session: Session, payload: Payload, { message }: Failure): Promise<void> {
  if (payload.kind === "call" && !(await isForUs(session, payload))) return;
  if (payload.kind === "call" && payload.text !== undefined) {
    await replyOnce(session, payload, answerKey(payload), words(message));
    return;
  }
  const key = keyOf("failure", message, payload.kind === "call" ? session.job.id : "");
  await replyOnce(
    session,
    payload,
    key,
    `goreview could not finish its review. ${words(message)} A comment with \`/goreview\` starts another.`,
  );
}
