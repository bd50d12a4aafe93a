import type { Adapter } from "../../jobs/adapter.js";
import { GitHub } from "./api/github.js";
import { takeCall } from "./calls.js";
import { checkCredentials } from "./doctor.js";
import { tellFailure } from "./give-up.js";
import { ATTEMPT_TIME_MS } from "./limits.js";
import type { GitHubOptions } from "./options.js";
import { payloadSchema, type Payload } from "./payload.js";
import { webhookRoute } from "./receive/webhook.js";
import { reviewPull } from "./review-pull.js";
import { inSession } from "./session.js";

export function githubAdapter(options: GitHubOptions): Adapter<Payload> {
  const github = new GitHub(options);
  return {
    payload: payloadSchema,
    timeLimitMs: ATTEMPT_TIME_MS,

    receive: (receiver) =>
      Promise.resolve({ routes: { "/api/github/webhooks": webhookRoute(options.webhookSecret, receiver) } }),

    process: (payload, job) =>
      inSession(github, payload, job, (session) =>
        payload.kind === "call" ? takeCall(session, payload, options.playgroundUrl) : reviewPull(session, payload),
      ),

    giveUp: (payload, failure, job) =>
      inSession(github, payload, job, (session) => tellFailure(session, payload, failure)),

    check: () => checkCredentials(github),
  };
}
