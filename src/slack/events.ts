// Which of Slack's message events are meant for us, and the job for each.
import { z } from "zod";
import type { JobRequest } from "../../jobs/adapter.js";
import { keyOf, type MessagePayload } from "./payload.js";
import { lenient, readMessage, slackMessage, word, type SlackMessage } from "./read-message.js";

export const eventCallback = z.object({
  type: z.literal("event_callback"),
  team_id: word,
  authorizations: lenient(z.array(z.object({ user_id: word, is_bot: lenient(z.boolean()) }))),
  event: slackMessage.extend({
    type: z.enum(["app_mention", "message"]),
    channel: z.string(),
    channel_type: word,
    message: lenient(slackMessage),
    previous_message: lenient(slackMessage),
  }),
});

type Callback = z.infer<typeof eventCallback>;

/** The other subtypes are notices, such as that someone joined. */
const WRITTEN = new Set([undefined, "file_share", "thread_broadcast", "me_message"]);

export function requestOfEvent(
  callback: Callback,
  ownUserId: string | undefined,
): JobRequest<MessagePayload> | undefined {
  const { event, team_id: workspace = "", authorizations } = callback;
  const self = ownUserId ?? authorizations?.find(({ is_bot: isBot }) => isBot)?.user_id;
  const isChange = event.subtype === "message_changed";
  const written = isChange ? event.message : event;
  if (!written?.ts || !written.user || written.bot_id || written.user === self || !WRITTEN.has(written.subtype))
    return undefined;

  const isDirect = event.channel_type ? event.channel_type === "im" : event.channel.startsWith("D");
  if (event.type !== "app_mention" && !isDirect && !(self && written.text?.includes(`<@${self}>`))) return undefined;
  if (isChange && !isEdit(written, event.previous_message)) return undefined;

  const { ts, user, thread_ts: threadTs } = written;
  const editedAt = written.edited?.ts ?? (isChange ? event.ts : undefined);
  const { channel } = event;
  const message = readMessage(written);
  const key = keyOf({ channel, ts });
  return {
    // Slack's event id would not do: one version of a message can arrive as several events.
    eventId: JSON.stringify([key, editedAt, editedAt && message.text]),
    workspace,
    user,
    key,
    revision: Math.round(Number(editedAt) * 1000) || 0,
    payload: { v: 1, kind: "message", channel, user, ts, threadTs: threadTs === ts ? undefined : threadTs, message },
  };
}

/** A message also changes when it gets a link preview or a reply. */
const isEdit = (now: SlackMessage, before: SlackMessage | undefined): boolean =>
  before ? now.text !== before.text || now.edited?.ts !== before.edited?.ts : now.edited !== undefined;
