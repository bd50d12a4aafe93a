// The built command with two more platforms, `alpha` and `beta`. Their jobs call the fake in test-platform.ts, whose
// answers decide what happens next.
import { json } from "node:stream/consumers";
import { z } from "zod";
import { PermanentFailure, RetryLater, TemporaryFailure } from "../../dist/jobs/errors.js";
import { PLATFORMS } from "../../dist/src/cli/platforms.js";

async function call(path, body, signal) {
  const response = await fetch(process.env.TEST_PLATFORM_URL + path, {
    method: "POST",
    body: JSON.stringify(body),
    signal,
  });
  const text = await response.text();
  if (response.status === 429) throw new RetryLater(Number(text));
  if (response.status === 403) throw new PermanentFailure(text);
  if (response.status === 418) throw new SyntaxError(`an SDK that quotes its input:\n    at ${body.text}`);
  if (!response.ok) throw new TemporaryFailure(`the platform answered ${response.status}`);
}

const adapter = (platform) => ({
  payload: z.object({ v: z.literal(1), name: z.string(), text: z.string().optional() }),
  timeLimitMs: Number(process.env.TEST_TIME_LIMIT_MS ?? 60_000),
  async receive({ submit }) {
    await call("/login", { name: platform });
    const take = async (request, response) => response.end(JSON.stringify(await submit(await json(request))));
    return { routes: { [`/${platform}`]: take } };
  },
  async process({ name, text }, { id, isRetry, signal, analysis }) {
    const review = text === undefined ? undefined : await analysis.reviewPaste({ name: "paste.go", text });
    await call("/answer", { name, text, review, id, isRetry, pid: process.pid }, signal);
  },
  giveUp: ({ name }, failure, { signal }) => call("/sorry", { name, ...failure }, signal),
  async check() {
    await call("/login", { name: platform });
    return [{ status: "ok", message: "logged in" }];
  },
});

for (const platform of ["alpha", "beta"]) PLATFORMS[platform] = async () => adapter(platform);
await import("../../dist/src/cli/program.js");
