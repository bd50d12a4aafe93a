// Every request to Slack. Each is tried once, since the queue owns the retries, and fails with one of its errors.
import { webApi } from "@slack/bolt";
import { request, type Dispatcher } from "undici";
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
    send: (client: webApi.WebClient) => Promise<Result>,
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
      return await withTimeout(REQUEST_TIMEOUT_MS, (limited) => send(clientWith(limited)), signal);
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
    // Nearly every job ends in this request, and `fetch` takes several times the CPU. It follows no redirect.
    const post = async (limited: AbortSignal): Promise<[Dispatcher.ResponseData, string]> => {
      const response = await request(responseUrl, {
        method: "POST",
        headers: { "content-type": "application/json", "user-agent": "goreview" },
        body: JSON.stringify(body),
        signal: limited,
      });
      // The status is the answer. A body cut off after it is no reason to post again.
      return [response, await response.body.text().catch(() => "")];
    };
    const [{ statusCode: status, headers }, text] = await withTimeout(REQUEST_TIMEOUT_MS, post, signal).catch(
      (error: unknown) => {
        throw unreachable(error);
      },
    );
    if (status === 429) throw new RetryLater(Number(headers["retry-after"] ?? 5) * SECOND);
    if (status >= 300 || /"ok":\s*false/.test(text)) throw failureOfStatus(status, text);
  }
}
