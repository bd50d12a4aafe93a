// Slack's jobs as they are stored. Later releases must go on reading these; tests/slack/fixtures has one of each.
import { z } from "zod";
import { messageSchema } from "../chat/message.js";

const asker = { v: z.literal(1), channel: z.string(), user: z.string(), threadTs: z.string().optional() };

export const slackPayload = z.discriminatedUnion("kind", [
  /** A command, its form or the shortcut. */
  z.object({ ...asker, kind: z.literal("private"), responseUrl: z.string(), message: messageSchema }),
  z.object({
    ...asker,
    kind: z.literal("button"),
    responseUrl: z.string(),
    action: z.string(),
    userName: z.string(),
  }),
  /** A mention or a direct message, new or edited. */
  z.object({ ...asker, kind: z.literal("message"), ts: z.string(), message: messageSchema }),
]);

export type SlackPayload = z.infer<typeof slackPayload>;

export type MessagePayload = Extract<SlackPayload, { kind: "message" }>;

/** Whom to tell, and where. */
export type Asker = Pick<SlackPayload, "channel" | "user" | "threadTs"> & { responseUrl?: string };

export const keyOf = ({ channel, ts }: { channel: string; ts: string }): string => `slack:${channel}:${ts}`;
