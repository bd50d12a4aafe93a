// From a Slack message to the text that its author typed.
import { z } from "zod";
import { messageOf, type Attachment, type Message } from "../chat/message.js";
import { playgroundIds } from "../intake/playground.js";

/** A field that is missing, null or of another shape is not worth losing the message for. */
export const lenient = <T>(schema: z.ZodType<T>): z.ZodType<T | undefined> => schema.optional().catch(undefined);

export const word = lenient(z.string());

interface RichElement {
  type: string;
  text?: string | undefined;
  url?: string | undefined;
  name?: string | undefined;
  style?: Partial<Record<string, unknown>> | undefined;
  elements?: RichElement[] | undefined;
}

const richElement: z.ZodType<RichElement> = z.lazy(() =>
  z.object({
    type: z.string(),
    text: word,
    url: word,
    name: word,
    style: lenient(z.record(z.string(), z.unknown())),
    elements: lenient(z.array(richElement)),
  }),
);

export const slackFile = z.object({
  id: word,
  name: word,
  title: word,
  mode: word,
  mimetype: word,
  size: lenient(z.number()),
  url_private_download: word,
  url_private: word,
});

export const slackMessage = z.object({
  ts: word,
  thread_ts: word,
  subtype: word,
  user: word,
  bot_id: word,
  text: word,
  edited: lenient(z.object({ ts: z.string() })),
  blocks: lenient(z.array(richElement)),
  files: lenient(z.array(slackFile)),
  attachments: lenient(z.array(z.object({ is_share: lenient(z.boolean()), text: word }))),
  metadata: lenient(z.object({ event_payload: lenient(z.object({ job: word })) })),
});

export type SlackMessage = z.infer<typeof slackMessage>;

export function readMessage({ blocks, text = "", files = [], attachments = [] }: SlackMessage): Message {
  const typed = blocks?.filter(({ type }) => type === "rich_text").map(richText) ?? [];
  const forwarded = attachments.flatMap((attachment) => (attachment.is_share ? fromMrkdwn(attachment.text ?? "") : []));
  const parts = [typed.join("\n") || fromMrkdwn(text), ...forwarded];
  return messageOf(parts.join("\n"), files.map(attachmentOf));
}

export const attachmentOf = (file: z.infer<typeof slackFile>): Attachment => ({
  name: file.name ?? file.title ?? "file",
  id: file.id,
  url: file.url_private_download ?? file.url_private,
  size: file.size,
  // A snippet is text whatever it is called.
  mediaType: file.mode === "snippet" ? "text/plain" : file.mimetype,
});

/** Outside a code block, the client turns `*T … *` into bold and `:x:` into an emoji. These put the characters back. */
const MARKS = { code: "`", bold: "*", italic: "_", strike: "~" };

function richText({ type, text = "", url = "", name = "", style, elements = [] }: RichElement): string {
  const inner = elements.map(richText);
  switch (type) {
    case "text":
      return Object.entries(MARKS).reduce((all, [kind, mark]) => (style?.[kind] ? mark + all + mark : all), text);
    case "link":
      return linkText(url, text);
    case "emoji":
      return `:${name}:`;
    case "rich_text_preformatted": {
      const code = inner.join("");
      // Slack does not know ```go, and leaves the tag as the block's first line.
      return `\`\`\`${/^(?:go|golang)\n/i.test(code) ? "" : "\n"}${code}\n\`\`\``;
    }
    case "rich_text":
    case "rich_text_list":
      return inner.map((part) => part.replace(/\n$/, "")).join("\n");
    default:
      return inner.join("");
  }
}

/** Slack links anything like a domain, such as `c.name`. Only a Playground link's address matters more than its label. */
const linkText = (url: string, label: string): string =>
  !label || (playgroundIds(url).length > 0 && playgroundIds(label).length === 0) ? `${label} ${url}`.trim() : label;

const ENTITIES: Partial<Record<string, string>> = { "&amp;": "&", "&lt;": "<", "&gt;": ">" };

const fromMrkdwn = (text: string): string =>
  text
    .replace(/<[@#!][\w^]+(?:\|[^<>]*)?>/g, "")
    .replace(/<((?:https?|mailto|tel):[^\s<>|]*)(?:\|([^<>]*))?>/g, (_, url: string, label?: string) =>
      linkText(url, label ?? ""),
    )
    .replace(/&(?:amp|lt|gt);/g, (entity) => ENTITIES[entity] ?? entity);
