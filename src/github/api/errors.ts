import { z } from "zod";
import { PermanentFailure, RetryLater, TemporaryFailure } from "../../../jobs/errors.js";
import { MINUTE, SECOND } from "../../../jobs/limits.js";

/** The pull request, its repository or our installation is no longer there, so there is nobody to tell. */
export class Gone extends Error {}

/** A 4xx that is not a rate limit. */
export class Refusal extends PermanentFailure {
  constructor(
    readonly status: number,
    route: string,
  ) {
    super(`GitHub answered ${status} to ${route}.${ADVICE[status] ?? ""}`);
  }
}

const ADVICE: Partial<Record<number, string>> = {
  401: " It does not accept goreview's credentials.",
  403: " goreview needs to read Contents and to write Pull requests.",
};

export const isRefusal = (error: unknown, ...statuses: number[]): error is Refusal =>
  error instanceof Refusal && statuses.includes(error.status);

const answered = z.object({
  message: z.string(),
  response: z.object({ status: z.number(), headers: z.record(z.string(), z.string()) }),
});

/** What the queue should do about an error from Octokit, whose own messages may quote what we sent. */
export function failureOf(error: unknown, route: string): Error {
  const { data } = answered.safeParse(error);
  if (!data) {
    const cause = error instanceof Error ? error.cause : undefined;
    const isOurs = cause instanceof TemporaryFailure || cause instanceof PermanentFailure;
    return isOurs ? cause : new TemporaryFailure("the connection to GitHub failed", { cause });
  }
  const { status, headers } = data.response;
  const waitMs = rateLimitWait(status, headers, data.message);
  if (waitMs !== undefined) return new RetryLater(waitMs);
  return status >= 500 || status === 408
    ? new TemporaryFailure(`GitHub answered ${status}`)
    : new Refusal(status, route);
}

function rateLimitWait(status: number, headers: Partial<Record<string, string>>, message: string): number | undefined {
  // The limit on creating content can come as a failed validation.
  if (status === 422 && message.includes("submitted too quickly")) return MINUTE;
  if (status !== 403 && status !== 429) return undefined;
  if (headers["retry-after"] !== undefined) return Number(headers["retry-after"]) * SECOND;
  if (headers["x-ratelimit-remaining"] === "0") {
    // The time of the reset is by GitHub's clock, which need not agree with ours.
    const now = Date.parse(headers.date ?? "") || Date.now();
    return Math.max(Number(headers["x-ratelimit-reset"]) * SECOND - now, SECOND);
  }
  return status === 429 || /rate limit|abuse detection/i.test(message) ? MINUTE : undefined;
}
