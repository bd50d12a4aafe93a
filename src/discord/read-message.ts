import { MessageReferenceType, MessageType, type APIAttachment, type APIMessage } from "discord.js";
import { messageOf, type Attachment } from "../chat/message.js";
import type { Posted } from "./payload.js";

/** An update may leave out any of these. */
export type RawMessage = Pick<APIMessage, "id" | "channel_id"> & Partial<APIMessage>;

/** Users and roles. Inside Go code these characters cannot stand together, except in a string. */
const MENTION = /(?<!")<@[!&]?\d+>/g;

/** The other types are notices, such as that a message was pinned. */
export const isWritten = ({ type = MessageType.Default }: RawMessage): boolean =>
  type === MessageType.Default || type === MessageType.Reply;

export function readMessage(raw: RawMessage, botId: string): Posted {
  const { author, message_reference: reference } = raw;
  // A forwarded message has no content of its own.
  const parts = [raw, ...(raw.message_snapshots ?? []).map(({ message }) => message)];
  const text = parts.map(({ content }) => content ?? "").join("\n");
  const files = parts.flatMap(({ attachments }) => attachments ?? []).map(attachmentOf);
  const hasOtherContent = Boolean(raw.embeds?.length) || Boolean(raw.sticker_items?.length);
  return {
    author: author?.id === botId ? "us" : author?.bot ? "bot" : "person",
    message: messageOf(text.replace(MENTION, ""), files),
    isHidden: text.trim() === "" && files.length === 0 && !hasOtherContent,
    repliesTo: reference?.type === MessageReferenceType.Forward ? undefined : reference?.message_id,
  };
}

export const attachmentOf = ({ filename, url, size, content_type: mediaType }: APIAttachment): Attachment => ({
  name: filename,
  url,
  size,
  mediaType: mediaType ?? undefined,
});
