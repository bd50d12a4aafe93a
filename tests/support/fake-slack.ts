import { createHmac } from "node:crypto";
import { startChatServer } from "./chat-server.js";
import { slackProblems, slackShows } from "./slack-limits.js";
import { waitFor } from "./wait.js";

export const BOT = { user: "UBOT", id: "BBOT", token: "xoxb-test-token", appToken: "xapp-test-token" };
const SIGNING_SECRET = "test-signing-secret";
const RESPONSE_URL_USES = 5;

/** Small, so that a thread of a few messages needs a cursor. */
const PAGE_SIZE = 3;

/** A Slack workspace on loopback. `problems` collects whatever Slack would have refused. */
export async function startFakeSlack() {
  const messages = [];
  const responses = [];
  const ephemerals = [];
  const views = [];
  const problems = [];
  const acks = new Map();
  let counter = 0;
  let socket;
  const nextTs = () => `${1_760_000_000 + ++counter}.000100`;

  const accepts = (message) => {
    const found = slackProblems(message);
    problems.push(...found);
    return found.length === 0;
  };
  const methods = {
    "auth.test": () => ({ user_id: BOT.user, bot_id: BOT.id, user: "goreview", team: "Gophers", team_id: "T1" }),
    "apps.connections.open": () => ({ url: server.url.replace("http", "ws") }),
    "views.open"({ view }) {
      const [{ element }] = view.blocks;
      if (view.title.text.length > 24 || view.private_metadata.length > 3000 || element.max_length > 3000)
        return { error: "invalid_arguments" };
      views.push({ ...view, id: `V${++counter}` });
    },
    "chat.postMessage"(message) {
      if (!accepts(message)) return { error: "invalid_blocks" };
      const ts = nextTs();
      messages.push({ ...message, ts, user: BOT.user, bot_id: BOT.id });
      return { ts };
    },
    "chat.update"(change) {
      const message = messages.find(({ channel, ts }) => channel === change.channel && ts === change.ts);
      if (!message) return { error: "message_not_found" };
      if (!accepts(change)) return { error: "invalid_blocks" };
      Object.assign(message, change);
    },
    "chat.postEphemeral": (message) => (accepts(message) ? void ephemerals.push(message) : { error: "invalid_blocks" }),
    "conversations.replies"({ channel, ts, cursor = 0, include_all_metadata: withMetadata }) {
      const thread = messages.filter((it) => it.channel === channel && [it.ts, it.thread_ts].includes(ts));
      if (thread.length === 0) return { error: "thread_not_found" };
      const end = Number(cursor) + PAGE_SIZE;
      return {
        messages: thread.slice(Number(cursor), end).map((it) => (withMetadata ? it : { ...it, metadata: undefined })),
        response_metadata: { next_cursor: end < thread.length ? String(end) : "" },
      };
    },
  };

  const server = await startChatServer(({ path, headers, body }) => {
    if (path.startsWith("/respond/")) {
      const url = server.url + path;
      const message = JSON.parse(body);
      if (headers.authorization) problems.push("a token was sent to a response_url");
      if (responses.filter((it) => it.url === url).length >= RESPONSE_URL_USES)
        return { status: 404, body: "used_url" };
      if (!message.delete_original && !accepts(message)) return { status: 400, body: "invalid_blocks" };
      responses.push({ ...message, url });
      return { body: "ok" };
    }
    const method = path.replace("/api/", "");
    const args = Object.fromEntries(new URLSearchParams(body));
    for (const name of ["blocks", "view", "metadata"]) if (args[name]) args[name] = JSON.parse(args[name]);
    const token = method === "apps.connections.open" ? BOT.appToken : BOT.token;
    const result =
      headers.authorization === `Bearer ${token}`
        ? (methods[method] ?? (() => ({ error: "unknown_method" })))(args)
        : { error: "invalid_auth" };
    return { body: { ok: !result?.error, ...result } };
  });
  server.sockets.on("connection", (opened) => {
    socket = opened;
    opened.on("message", (data) => {
      const { envelope_id: id, payload } = JSON.parse(data);
      acks.set(id, payload);
    });
    opened.send(JSON.stringify({ type: "hello" }));
  });

  const withText = (message) => message && { ...message, shows: slackShows(message) };
  const slack = {
    ...server,
    messages,
    views,
    problems,
    nextTs,
    httpEnv: { SLACK_API_URL: `${server.url}/api/`, SLACK_BOT_TOKEN: BOT.token, SLACK_SIGNING_SECRET: SIGNING_SECRET },
    socketEnv: { SLACK_API_URL: `${server.url}/api/`, SLACK_BOT_TOKEN: BOT.token, SLACK_APP_TOKEN: BOT.appToken },
    socket: () => socket,
    newChannel: (prefix = "C") => `${prefix}${++counter}X`,

    /** Someone's message, which the thread then holds. */
    say(channel, text, more = {}) {
      const message = { type: "message", channel, user: "U1", ts: nextTs(), text, ...more };
      messages.push(message);
      return message;
    },
    event: (event) => ({ type: "event_callback", team_id: "T1", event_id: `Ev${++counter}`, event }),
    mention: (message) => slack.event({ ...message, type: "app_mention" }),
    command: (text, more = {}) => ({
      command: "/goreview",
      text,
      team_id: "T1",
      channel_id: slack.newChannel(),
      user_id: "U1",
      trigger_id: `trigger${++counter}`,
      response_url: `${server.url}/respond/${++counter}/`,
      ...more,
    }),
    interaction: (type, more) => ({
      type,
      team: { id: "T1" },
      user: { id: "U1", username: "ada" },
      channel: { id: slack.newChannel() },
      trigger_id: `trigger${++counter}`,
      response_url: `${server.url}/respond/${++counter}/`,
      ...more,
    }),
    /** A press of the button whose label matches. */
    press(message, label) {
      const buttons = message.blocks.find(({ type }) => type === "actions").elements;
      const actions = [{ ...buttons.find(({ text }) => label.test(text.text)), action_ts: nextTs() }];
      return slack.interaction("block_actions", { actions, container: { thread_ts: message.thread_ts } });
    },

    /** Delivers a request to `serveUrl` as Slack would. `ack` is undefined unless it was acknowledged. */
    async overHttp(serveUrl, request, { secret = SIGNING_SECRET, age = 0, headers = {} } = {}) {
      const isEvent = ["event_callback", "url_verification"].includes(request.type);
      const form = request.command ? request : { payload: JSON.stringify(request) };
      const body = isEvent ? JSON.stringify(request) : String(new URLSearchParams(form));
      const time = Math.floor(Date.now() / 1000) - age;
      const signature = secret && createHmac("sha256", secret).update(`v0:${time}:${body}`).digest("hex");
      const response = await fetch(`${serveUrl}/slack/events`, {
        method: "POST",
        body,
        headers: {
          "content-type": isEvent ? "application/json" : "application/x-www-form-urlencoded",
          ...(secret && { "x-slack-request-timestamp": time, "x-slack-signature": `v0=${signature}` }),
          ...headers,
        },
      });
      const text = await response.text();
      return { status: response.status, text, ack: response.ok ? JSON.parse(text || "{}") : undefined };
    },
    /** Returns the function that gives the acknowledgement, once there is one. */
    overSocket(payload) {
      const type = payload.command ? "slash_commands" : payload.event ? "events_api" : "interactive";
      const id = `envelope${++counter}`;
      socket.send(JSON.stringify({ envelope_id: id, type, payload }));
      return () => acks.get(id);
    },

    responsesTo: (request) => responses.filter(({ url }) => url === request.response_url).map(withText),
    responseTo: (request) => waitFor(() => slack.responsesTo(request)[0], "an answer through the response_url"),
    repliesIn: (channel) => messages.filter((it) => it.channel === channel && it.bot_id === BOT.id).map(withText),
    replyIn: (channel, count = 1) => waitFor(() => slack.repliesIn(channel)[count - 1], `reply ${count} in ${channel}`),
    ephemeralsIn: (channel) => ephemerals.filter((it) => it.channel === channel).map(withText),
    ephemeralIn: (channel) => waitFor(() => slack.ephemeralsIn(channel)[0], `a private message in ${channel}`),
  };
  return slack;
}
