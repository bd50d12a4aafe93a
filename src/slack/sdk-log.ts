import { LogLevel, type Logger as SdkLogger } from "@slack/bolt";
import type { Logger } from "pino";

/** The SDK's other messages may quote a request, so only these parts are passed on. */
const SAFE =
  /Failed to verify authenticity: [\w -]+|^Request body exceeded .*|^Malformed request body|^Failed to retrieve a new WSS URL|^http request failed|^WebSocket error/;

const ignore = (): void => undefined;

/** Silent without a log. */
export function sdkLogger(log?: Logger): SdkLogger {
  const warn = (message: unknown): void => {
    const cause = SAFE.exec(String(message))?.[0];
    if (cause) log?.warn({ cause }, "a request from or to Slack failed");
  };
  return {
    debug: ignore,
    info: ignore,
    warn,
    error: warn,
    setLevel: ignore,
    setName: ignore,
    getLevel: () => LogLevel.WARN,
  };
}
