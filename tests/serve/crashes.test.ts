// These wait for real locks to lapse, so they run side by side.
import { readdirSync } from "node:fs";
import { describe, test } from "vitest";
import { BACKENDS } from "../support/backends.js";
import { scratchFolder } from "../support/processes.js";
import { startRedis } from "../support/redis.js";
import { startTestPlatform } from "../support/test-platform.js";
import { canUse } from "../support/tools.js";
import { waitFor } from "../support/wait.js";

describe.concurrent.runIf(canUse("redis-server"))("kill -9 of a worker", () => {
  test("gives its job, and then its key, to another worker", async ({ expect }) => {
    const platform = await startTestPlatform();
    const env = { REDIS_URL: (await startRedis()).url };
    const receiver = await platform.serve(env, "receiver");
    const doomed = await platform.serve(env, "worker");
    platform.hold("first");
    const job = await receiver.submit("first", { key: "message" });
    await platform.waitFor("answer", "first");

    const survivor = await platform.serve(env, "worker");
    await receiver.submit("second", { key: "message" });
    await receiver.submit("unrelated");
    await platform.waitFor("answer", "unrelated");
    expect(platform.calls("answer", "second")).toEqual([]);

    await doomed.kill();
    expect(await platform.waitFor("answer", "first", 2)).toMatchObject({
      id: job.id,
      isRetry: true,
      pid: survivor.pid,
    });
    expect(await platform.waitFor("answer", "second")).toMatchObject({ pid: survivor.pid });
  });

  test("three times over one job tells the person, and the job can still be retried", async ({ expect }) => {
    const platform = await startTestPlatform();
    const redis = await startRedis();
    const env = { REDIS_URL: redis.url };
    let serve = await platform.serve(env);
    const never = new Promise(() => {});
    platform.script("answer", "poison", [never, never, never]);
    const { id } = await serve.submit("poison");
    for (const run of [1, 2, 3]) {
      await platform.waitFor("answer", "poison", run);
      await serve.kill();
      await redis.lapseLocks();
      serve = await platform.serve(env);
    }
    await serve.waitForLog({ jobId: id, msg: "job failed" });
    expect(platform.calls("sorry")).toMatchObject([{ cause: "stalled", message: expect.stringContaining("3 times") }]);
    expect(platform.calls("answer")).toHaveLength(3);

    await platform.run(["jobs", "retry", id], env);
    await serve.waitForLog({ jobId: id, msg: "job answered" });
  });
});

test.concurrent("kill -9 of the embedded process loses nothing and needs no clean-up", async ({ expect }) => {
  const platform = await startTestPlatform();
  // This one makes its queue from nothing, as a first start does.
  const env = { DATA_DIR: scratchFolder(), JOB_CONCURRENCY: "1" };
  const first = await platform.serve(env);
  await first.waitForLog({ jobId: (await first.submit("finished")).id, msg: "job answered" });
  platform.hold("running");
  await first.submit("running");
  await platform.waitFor("answer", "running");
  await first.submit("waiting");
  await first.kill();

  const second = await platform.serve(env);
  expect((await second.submit("finished")).status).toBe("duplicate");
  expect(await platform.waitFor("answer", "waiting")).toMatchObject({ pid: second.pid });
  expect(await platform.waitFor("answer", "running", 2)).toMatchObject({ isRetry: true });
  expect(readdirSync(env.DATA_DIR).filter((name) => name.startsWith("lock-"))).toHaveLength(1);
});

describe.concurrent.each(BACKENDS)("SIGTERM on $backend", ({ prepare }) => {
  test("finishes the running job and leaves the waiting one for the next start", async ({ expect }) => {
    const platform = await startTestPlatform();
    const env = { ...(await prepare()), JOB_CONCURRENCY: "1" };
    const first = await platform.serve(env);
    const release = platform.hold("running");
    const { id } = await first.submit("running");
    await platform.waitFor("answer", "running");
    await first.submit("waiting");

    const stopped = first.stop();
    await first.waitForLog({ msg: "finishing the running jobs" });
    await expect(fetch(`${first.url}/readyz`)).rejects.toThrow();
    first.signal("SIGTERM");
    release();
    expect(await stopped).toBe(0);
    expect(first.logs().slice(-2)).toMatchObject([{ jobId: id, msg: "job answered" }, { msg: "stopped" }]);

    const second = await platform.serve(env);
    await waitFor(() => second.stdout.includes("job answered"));
    expect(platform.calls("answer")).toMatchObject([{ name: "running" }, { name: "waiting", pid: second.pid }]);
  });
});
