// What a job reads from Slack: threads and files.
import { z } from "zod";
import type { Earlier } from "../chat/answer.js";
import type { Attachment } from "../chat/message.js";
import { orRefusal, Refusal } from "../chat/refusal.js";
import { download, DownloadError } from "../intake/download.js";
import { MAX_PASTE_BYTES } from "../intake/intake.js";
import type { SlackApi } from "./api.js";
import { originsOf } from "./options.js";
import type { MessagePayload } from "./payload.js";
import { attachmentOf, readMessage, slackFile, slackMessage, type SlackMessage } from "./read-message.js";

const PAGE_SIZE = 200;
const MAX_PAGES = 10;

const USE_SHORTCUT = "You can paste the code with the mention, or choose Review this Go from its message's menu.";
const NO_ACCESS = "Slack did not let goreview read it; the app needs the scope files:read and a valid token";

/** Oldest first. Slack sends the parent whatever the bounds. */
export async function threadMessages(
  api: SlackApi,
  thread: { channel: string; ts: string; oldest?: string; latest?: string },
  signal: AbortSignal,
): Promise<SlackMessage[]> {
  const messages: SlackMessage[] = [];
  let cursor: string | undefined;
  for (let page = 0; page < MAX_PAGES && (page === 0 || cursor); page++) {
    const request = { ...thread, cursor, limit: PAGE_SIZE, include_all_metadata: true };
    const answer = await api.call((client) => client.conversations.replies(request), signal);
    messages.push(...z.array(slackMessage).parse(answer.messages ?? []));
    cursor = answer.response_metadata?.next_cursor;
  }
  return messages;
}

export async function* earlierInThread(
  api: SlackApi,
  { channel, ts, threadTs }: MessagePayload,
  signal: AbortSignal,
): AsyncIterable<Earlier> {
  if (threadTs === undefined) return;
  const thread = await orRefusal(threadMessages(api, { channel, ts: threadTs, latest: ts }, signal));
  if (thread instanceof Refusal) {
    yield { kind: "unreadable", cause: `goreview cannot read this thread. ${thread.message} ${USE_SHORTCUT}` };
    return;
  }
  const self = await api.whoAmI(signal).catch(() => undefined);
  const before = thread.filter((message) => Number(message.ts) < Number(ts));
  for (const message of before.toSorted((a, b) => Number(b.ts) - Number(a.ts))) {
    const { bot_id: botId, user, subtype } = message;
    // If Slack does not say which bot we are, any may be us.
    if ((botId && (self?.botId ?? botId) === botId) || (user && user === self?.userId)) yield { kind: "our-reply" };
    else if (subtype === "tombstone")
      yield { kind: "unreadable", cause: "The message that began this thread was deleted, so its code is gone." };
    // A workflow may open a thread with someone's code; other bots' replies are not what it is about.
    else if (!botId || message.ts === threadTs) yield { kind: "message", message: readMessage(message) };
  }
}

export async function fetchFile(api: SlackApi, file: Attachment, signal: AbortSignal): Promise<Uint8Array> {
  const { bytes, contentType } = await download(file.url ?? (await addressOf(api, file, signal)), {
    origins: originsOf("https://files.slack.com", api.options),
    headers: { authorization: `Bearer ${api.options.botToken}` },
    maxBytes: MAX_PASTE_BYTES,
    signal,
  }).catch((error: unknown) => {
    // Slack sends those it does not know to the workspace's login page.
    const isDenied =
      error instanceof DownloadError &&
      (error.status === 401 || error.status === 403 || error.message.startsWith("it redirects to"));
    throw isDenied ? new DownloadError("status", `${error.message}. ${NO_ACCESS}`) : error;
  });
  if (contentType.startsWith("text/html")) throw new DownloadError("status", NO_ACCESS);
  return bytes;
}

/** In a channel shared between workspaces, an event names a file only by its id. */
async function addressOf(api: SlackApi, { id = "" }: Attachment, signal: AbortSignal): Promise<string> {
  const info = await orRefusal(api.call((client) => client.files.info({ file: id }), signal));
  if (info instanceof Refusal && !/^file_(?:not_found|deleted)$/.test(String(info.code)))
    throw new DownloadError("status", NO_ACCESS);
  const url = info instanceof Refusal ? undefined : attachmentOf(slackFile.parse(info.file ?? {})).url;
  if (url === undefined) throw new DownloadError("status", "it was deleted");
  return url;
}
