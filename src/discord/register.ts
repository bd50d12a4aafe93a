import { OAuth2Routes, PermissionFlagsBits as Permissions, Routes, type APIApplication } from "discord.js";
import { orRefusal, Refusal } from "../chat/refusal.js";
import type { DiscordApi } from "./api.js";
import { COMMANDS } from "./commands.js";

const PERMISSIONS =
  Permissions.ViewChannel |
  Permissions.SendMessages |
  Permissions.SendMessagesInThreads |
  Permissions.ReadMessageHistory |
  Permissions.EmbedLinks |
  Permissions.AttachFiles;

/** Discord has two routes to this. */
export async function applicationOf(api: DiscordApi): Promise<APIApplication> {
  const application = await orRefusal(api.asBot<APIApplication>("get", Routes.currentApplication()));
  return application instanceof Refusal ? api.asBot("get", Routes.oauth2CurrentApplication()) : application;
}

export const inviteLink = (appId: string): string =>
  `${OAuth2Routes.authorizationURL}?client_id=${appId}&scope=bot+applications.commands&permissions=${PERMISSIONS.toString()}`;

/** Replaces the application's commands, everywhere or in one server. */
export async function registerCommands(api: DiscordApi, appId: string, guild: string | undefined): Promise<void> {
  const route = guild ? Routes.applicationGuildCommands(appId, guild) : Routes.applicationCommands(appId);
  await api.asBot("put", route, { body: COMMANDS });
}
