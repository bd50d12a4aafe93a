import { Redis } from "ioredis";
import { describe, expect, test } from "vitest";
import { postPaste } from "../support/page.js";
import { MISTAKEN_PASTE } from "../support/pastes.js";
import { startRedis } from "../support/redis.js";
import { startTestPlatform } from "../support/test-platform.js";
import { canUse } from "../support/tools.js";
import { waitFor } from "../support/wait.js";

const statusOf = async (serve, path) => (await fetch(serve.url + path)).status;
const untilReady = (serve) => waitFor(async () => (await statusOf(serve, "/readyz")) === 200);

async function setUp(env = {}) {
  const [platform, redis] = await Promise.all([startTestPlatform(), startRedis()]);
  return { platform, redis, start: () => platform.serve({ REDIS_URL: redis.url, ...env }) };
}

describe.runIf(canUse("redis-server"))("outages", () => {
  test("while Redis is down requests are refused, and afterwards all recovers with nothing said twice", async () => {
    const { platform, redis, start } = await setUp({ JOB_CONCURRENCY: "1" });
    const serve = await start();
    const release = platform.hold("running");
    await serve.submit("running");
    await platform.waitFor("answer", "running");
    await serve.submit("waiting");

    await redis.kill();
    release();
    expect(await serve.submit("refused")).toEqual({
      status: "unavailable",
      message: expect.stringContaining("Try again"),
    });
    const page = await postPaste(serve, MISTAKEN_PASTE);
    expect([page.status, page.text]).toEqual([503, expect.stringContaining("did not take this request")]);
    expect([await statusOf(serve, "/readyz"), await statusOf(serve, "/healthz")]).toEqual([503, 200]);
    expect(await serve.metric("goreview_queue_up")).toBe(0);

    await redis.start();
    await untilReady(serve);
    await platform.waitFor("answer", "waiting");
    await serve.submit("later");
    await platform.waitFor("answer", "later");
    expect(platform.calls("answer").map(({ name }) => name)).toEqual(["running", "waiting", "later"]);
    expect(await serve.metric("goreview_queue_up")).toBe(1);
    expect(serve.logs().filter(({ msg }) => msg.startsWith("Redis"))).toMatchObject([
      { level: "error" },
      { level: "info" },
    ]);
    expect(serve.stderr).toBe("");
  });

  test("a service started before Redis waits for it", async () => {
    const { platform, redis, start } = await setUp();
    await redis.kill();
    const serve = await start();
    expect((await serve.submit("early")).status).toBe("unavailable");
    await redis.start();
    await untilReady(serve);
    expect((await serve.submit("early")).status).toBe("queued");
    await platform.waitFor("answer", "early");
  });

  test.each(["before", "after"])("SIGTERM does not wait for a Redis that went %s the start", async (when) => {
    const { redis, start } = await setUp();
    if (when === "before") await redis.kill();
    const serve = await start();
    await redis.kill();
    await serve.waitForLog({ level: "error" });
    expect(await serve.stop()).toBe(0);
    expect(serve.logs().at(-1).msg).toBe("stopped");
  });

  test("a Redis that hangs is treated as down", async () => {
    const { platform, redis, start } = await setUp();
    const serve = await start();
    redis.signal("SIGSTOP");
    const [refusal, ready] = await Promise.all([serve.submit("refused"), statusOf(serve, "/readyz")]);
    expect([refusal.status, ready]).toEqual(["unavailable", 503]);
    redis.signal("SIGCONT");
    await untilReady(serve);
    await serve.submit("later");
    await platform.waitFor("answer", "later");
    expect(platform.calls("answer", "refused")).toEqual([]);
  });

  test("a Redis that is full is not ready", async () => {
    const { redis, start } = await setUp();
    const serve = await start();
    const client = new Redis(redis.url);
    await client.config("SET", "maxmemory", "1");
    client.disconnect();
    expect([(await serve.submit("refused")).status, await statusOf(serve, "/readyz")]).toEqual(["unavailable", 503]);
    await serve.waitForLog({ level: "warn", cause: "ReplyError OOM command not allowed" });
  });

  test("a platform that cannot start leaves the others running, and joins them when it can", async () => {
    const { platform, start } = await setUp();
    let mend;
    platform.script("login", "beta", [500, new Promise((resolve) => (mend = resolve))]);
    const serve = await start();
    await serve.waitForLog({ platform: "beta", level: "error", cause: "the platform answered 500" });
    await serve.submit("healthy");
    await platform.waitFor("answer", "healthy");
    expect(await (await fetch(`${serve.url}/readyz`)).json()).toMatchObject({
      ready: true,
      platforms: { alpha: "up", beta: "down" },
    });
    expect((await fetch(`${serve.url}/beta`, { method: "POST" })).status).toBe(503);

    mend(200);
    await serve.waitForLog({ platform: "beta", msg: "receiving" });
    expect((await serve.submit("mended", { to: "beta" })).status).toBe("queued");
  });

  test("an attempt that hangs is stopped and retried", async () => {
    const { platform, start } = await setUp({ TEST_TIME_LIMIT_MS: "1000" });
    const serve = await start();
    platform.hold("hanging");
    const { id } = await serve.submit("hanging");
    await serve.waitForLog({ jobId: id, msg: "job answered" });
    expect(await serve.waitForLog({ jobId: id, attempt: 1 })).toMatchObject({
      err: { message: "no answer within the limit of 1 s" },
    });
  });
});
