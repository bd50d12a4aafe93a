// Every request to Slack. Each is tried once, since the queue owns the retries, and fails with one of its errors.
import { webApi } from "@slack/bolt";
import { RetryLater } from "../../jobs/errors.js";
import { SECOND } from "../../jobs/limits.js";
import { withTimeout } from "../../jobs/timeout.js";
import { Refusal } from "../chat/refusal.js";
import { failureOf, failureOfStatus, unreachable } from "./failures.js";
import { apiUrlOf, originsOf, type SlackOptions } from "./options.js";
import { sdkLogger } from "./sdk-log.js";

export const REQUEST_TIMEOUT_MS = 10 * SECOND;

export const FOREIGN_ADDRESS = "goreview did not take this request, because its reply address is not on Slack's host.";

interface Identity {
  userId?: string | undefined;
  botId?: string | undefined;
}

export class SlackApi {
  private identity: Identity | undefined;

  constructor(readonly options: SlackOptions) {}

  async call<Result>(
    request: (client: webApi.WebClient) => Promise<Result>,
    signal?: AbortSignal,
    token = this.options.botToken,
  ): Promise<Result> {
    // The SDK takes no signal for one call, so each gets a client of its own.
    const clientWith = (limited: AbortSignal): webApi.WebClient =>
      new webApi.WebClient(token, {
        slackApiUrl: apiUrlOf(this.options),
        logger: sdkLogger(),
        retryConfig: { retries: 0 },
        rejectRateLimitedCalls: true,
        fetch: (url, init) => fetch(url, { ...init, signal: limited }),
      });
    try {
      return await withTimeout(REQUEST_TIMEOUT_MS, (limited) => request(clientWith(limited)), signal);
    } catch (error) {
      throw failureOf(error);
    }
  }

  async whoAmI(signal?: AbortSignal): Promise<Identity> {
    if (this.identity) return this.identity;
    const { user_id: userId, bot_id: botId } = await this.call((client) => client.auth.test(), signal);
    return (this.identity = { userId, botId });
  }

  isResponseUrl(address: string): boolean {
    return (
      URL.canParse(address) && originsOf("https://hooks.slack.com", this.options).includes(new URL(address).origin)
    );
  }

  /** Posts to a `response_url`, which takes no token. */
  async respond(responseUrl: string, body: object, signal?: AbortSignal): Promise<void> {
    if (!this.isResponseUrl(responseUrl)) throw new Refusal(FOREIGN_ADDRESS, "foreign_address");
    const post = async (limited: AbortSignal): Promise<[Response, string]> => {
      const response = await fetch(responseUrl, {
        method: "POST",
        headers: { "content-type": "application/json" },
        body: JSON.stringify(body),
        redirect: "manual",
        signal: limited,
      });
      // The status is the answer. A body cut off after it is no reason to post again.
      return [response, await response.text().catch(() => "")];
    };
    const [{ status, ok, headers }, text] = await withTimeout(REQUEST_TIMEOUT_MS, post, signal).catch(
      (error: unknown) => {
        throw unreachable(error);
      },
    );
    if (status === 429) throw new RetryLater(Number(headers.get("retry-after") ?? 5) * SECOND);
    if (!ok || /"ok":\s*false/.test(text)) throw failureOfStatus(status, text);
  }
}
