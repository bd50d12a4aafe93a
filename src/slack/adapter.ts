import type { Adapter, JobContext } from "../../jobs/adapter.js";
import { problemReply, type Answer } from "../chat/layout/answer.js";
import type { FollowUp } from "../chat/layout/follow-up.js";
import { mayHoldGo } from "../chat/message.js";
import { orRefusal } from "../chat/refusal.js";
import { replyToPress, replyWith } from "../chat/replies.js";
import { converse, isThanks } from "../chat/thread/converse.js";
import { SlackApi } from "./api.js";
import { checkSlack } from "./check.js";
import { acknowledge, deleteReply, postShared, replyInThread, tellPrivately } from "./deliver.js";
import { inDirectMessages, inThread, linked } from "./earlier.js";
import { fetchFile, withFileInfo } from "./files.js";
import { linksIn, withoutLinks } from "./links.js";
import type { SlackOptions } from "./options.js";
import { keyOf, slackPayload, type SlackPayload } from "./payload.js";
import { isPerson } from "./people.js";
import { receive } from "./receive.js";
import { SLACK } from "./render.js";
import { Workspaces } from "./workspaces.js";

type Payload<Kind> = Extract<SlackPayload, { kind: Kind }>;

export function slackAdapter(options: SlackOptions): Adapter<SlackPayload> {
  const workspaces = new Workspaces(options);
  return {
    payload: slackPayload,
    receive: (receiver) => receive(workspaces, receiver),
    process(payload, job) {
      const api = new SlackApi(workspaces, job.records, payload.installation);
      switch (payload.kind) {
        case "message":
          return answerMessage(api, payload, job);
        case "private":
          return answerCommand(api, payload, job);
        case "button":
          return answerPress(api, payload, job);
        case "deleted":
          return deleteReply(api, payload, job);
      }
    },
    async giveUp(payload, { message }, job) {
      // Nobody is waiting for an answer.
      if (payload.kind === "deleted") return;
      const api = new SlackApi(workspaces, job.records, payload.installation);
      const reply = problemReply(message);
      // Where the thread is closed to us, a private message may still get through.
      const isUntold = payload.kind !== "message" || (await orRefusal(replyInThread(api, payload, reply, job)));
      if (isUntold) await tellPrivately(api, payload, reply, job.signal);
    },
    check: () => checkSlack(options),
  };
}

async function answerOf(
  api: SlackApi,
  payload: Payload<"message" | "private">,
  job: JobContext,
): Promise<Answer | FollowUp> {
  const { signal } = job;
  const message = await withFileInfo(api, payload.message, signal);
  const links = linksIn(message.text);
  const isAboutLinks = links.length > 0 && !mayHoldGo(message);
  // A direct message with a whole file begins a conversation.
  const goesOn =
    payload.channel.startsWith("D") && payload.threadTs === undefined && !/^`{0,3}package \w+$/m.test(message.text);
  // Code can be reviewed without its thread, so it does not wait for Slack's limit on reading one.
  const reader = (): JobContext => ({ ...job, isRetry: job.isRetry || mayHoldGo(message) });
  const thread =
    payload.kind === "message" ? (goesOn ? inDirectMessages : inThread)(api, payload, reader()) : undefined;
  return converse(
    {
      message: isAboutLinks ? { ...message, text: withoutLinks(message.text) } : message,
      earlier: isAboutLinks ? linked(api, links, payload, job) : thread,
      fetchFile: (file) => fetchFile(api, file, signal),
      playgroundUrl: api.options.playgroundUrl,
    },
    job,
  );
}

async function answerMessage(api: SlackApi, payload: Payload<"message">, job: JobContext): Promise<void> {
  if (payload.isFromApp && !(await deservesAnswer(api, payload, job.signal))) return;
  if (isThanks(payload.message)) return acknowledge(api, payload, job);
  const occasion = { subject: keyOf(payload), canShare: false };
  const reply = await replyWith(await answerOf(api, payload, job), occasion, SLACK, job.records);
  await replyInThread(api, payload, reply, job);
}

/** Two bots could answer each other for ever. So if Slack will not say who wrote it, only code gets an answer. */
async function deservesAnswer(
  api: SlackApi,
  { user, message }: Payload<"message">,
  signal: AbortSignal,
): Promise<boolean> {
  if (user === (await api.whoAmI(signal)).userId) return false;
  return (await isPerson(api, user, signal)) ?? mayHoldGo(message);
}

async function answerCommand(api: SlackApi, payload: Payload<"private">, job: JobContext): Promise<void> {
  const occasion = { subject: job.id, canShare: true };
  const reply = await replyWith(await answerOf(api, payload, job), occasion, SLACK, job.records);
  await tellPrivately(api, payload, reply, job.signal);
}

async function answerPress(api: SlackApi, payload: Payload<"button">, job: JobContext): Promise<void> {
  const press = { ...payload, jobId: job.id };
  const reply = await replyToPress(press, SLACK, job.records, (shared) => postShared(api, payload, shared, job));
  if (reply) await tellPrivately(api, payload, reply, job.signal);
}
