import type { Check } from "../../jobs/adapter.js";
import { orRefusal, Refusal } from "../chat/refusal.js";
import type { SlackApi } from "./api.js";

/** The manifests in examples/ ask for exactly these. */
export const SCOPES = {
  commands: "the command and the shortcut",
  "app_mentions:read": "mentions",
  "chat:write": "replies to mentions and direct messages",
  "im:history": "direct messages",
  "files:read": "snippets and files",
  "channels:history": "reading a thread in a public channel",
  "groups:history": "reading a thread in a private channel",
};

export async function checkSlack(api: SlackApi): Promise<Check[]> {
  const { appToken, signingSecret } = api.options;
  const [bot, socket] = await Promise.all([checkBotToken(api), appToken ? checkAppToken(api, appToken) : []]);
  const http: Check = {
    status: "ok",
    message: "events are taken at /slack/events; only a request from Slack can show that the signing secret is right",
  };
  return [...bot, ...socket, ...(signingSecret ? [http] : [])];
}

async function checkBotToken(api: SlackApi): Promise<Check[]> {
  const identity = await orRefusal(api.call((client) => client.auth.test()));
  if (identity instanceof Refusal) {
    const remedy = "Copy the Bot User OAuth Token from the app's OAuth & Permissions page.";
    return [{ status: "failed", message: `Slack refused SLACK_BOT_TOKEN (${identity.code})`, remedy }];
  }
  const where = identity.team ?? identity.team_id ?? "its workspace";
  const granted = identity.response_metadata?.scopes;
  const missing = Object.entries(SCOPES).filter(([scope]) => granted && !granted.includes(scope));
  return [
    { status: "ok", message: `the bot token works, as ${identity.user ?? identity.user_id ?? "a bot"} in ${where}` },
    ...missing.map(([scope, use]): Check => ({
      status: "warning",
      message: `the app lacks the scope ${scope}, which it needs for ${use}`,
      remedy: "Add it on the app's OAuth & Permissions page, and reinstall the app.",
    })),
  ];
}

async function checkAppToken(api: SlackApi, appToken: string): Promise<Check[]> {
  const opened = await orRefusal(api.call((client) => client.apps.connections.open(), undefined, appToken));
  if (!(opened instanceof Refusal)) return [{ status: "ok", message: "the app token works for Socket Mode" }];
  const remedy = "Generate an app-level token with the scope connections:write on the app's Basic Information page.";
  return [{ status: "failed", message: `Slack refused SLACK_APP_TOKEN (${opened.code})`, remedy }];
}
