export interface SlackOptions {
  botToken: string;
  /** For Socket Mode. */
  appToken?: string | undefined;
  /** For events over HTTP. */
  signingSecret?: string | undefined;
  apiUrl?: string | undefined;
  playgroundUrl?: string | undefined;
}

/** The setting may name just the host. */
export function apiUrlOf({ apiUrl = "https://slack.com" }: SlackOptions): string {
  return new URL(apiUrl).pathname === "/" ? new URL("/api/", apiUrl).href : apiUrl;
}

/** Slack's own host for some purpose, and the one that the operator put in its place. */
export const originsOf = (own: string, { apiUrl }: SlackOptions): string[] =>
  apiUrl ? [own, new URL(apiUrl).origin] : [own];
