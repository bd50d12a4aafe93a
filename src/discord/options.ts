export interface DiscordOptions {
  token: string;
  /** Ask for the privileged intent that shows every message's text. */
  messageContent: boolean;
  apiUrl?: string | undefined;
  playgroundUrl?: string | undefined;
}

/** Without the version, which the SDK adds. The setting may have one, or name just the host. */
export function apiUrlOf({ apiUrl = "https://discord.com" }: DiscordOptions): string {
  const { origin, pathname } = new URL(apiUrl);
  return origin + (pathname.replace(/(?:\/v\d+)?\/*$/, "") || "/api");
}

export const fileOriginsOf = ({ apiUrl }: DiscordOptions): string[] => [
  "https://cdn.discordapp.com",
  "https://media.discordapp.net",
  ...(apiUrl ? [new URL(apiUrl).origin] : []),
];
