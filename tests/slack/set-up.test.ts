import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { SCOPES } from "../../src/slack/check.js";
import { startFakeSlack } from "../support/fake-slack.js";
import { startRedis } from "../support/redis.js";
import { runGoreview } from "../support/serve.js";
import { canUse } from "../support/tools.js";

const read = (file) => readFileSync(new URL(`../../${file}`, import.meta.url), "utf8");

test("the manifests differ only in how events arrive, and ask for the scopes that the page explains", () => {
  const socket = parse(read("examples/slack-app-socket.yml"));
  const http = parse(read("examples/slack-app-http.yml").replace(/^ *(request_)?url: .*\/slack\/events\n/gm, ""));
  expect({ ...http, settings: { ...http.settings, socket_mode_enabled: true } }).toEqual(socket);
  expect(socket.oauth_config.scopes.bot).toEqual(Object.keys(SCOPES));
  for (const scope of Object.keys(SCOPES)) expect(read("docs/slack.md")).toContain(`\`${scope}\``);
});

describe.runIf(canUse("redis-server"))("doctor", () => {
  test("names a missing scope, and a token that Slack refuses", async () => {
    const [redis, slack] = await Promise.all([startRedis(), startFakeSlack()]);
    // The setting may name just the host.
    const env = { REDIS_URL: redis.url, ...slack.socketEnv, SLACK_API_URL: slack.url };
    const scopes = Object.keys(SCOPES).filter((scope) => scope !== "files:read");
    slack.fail("auth.test", { headers: { "x-oauth-scopes": scopes.join() }, body: { ok: true, team: "Gophers" } });
    const good = await runGoreview(["doctor"], { env });
    expect(good.code).toBe(0);
    expect(good.stdout).toMatch(
      /ok +slack .*in Gophers\nwarning +slack .*files:read[^]*ok +slack +the app token works/,
    );

    const bad = await runGoreview(["doctor"], {
      env: { ...env, SLACK_BOT_TOKEN: "xoxb-old", SLACK_APP_TOKEN: "xapp-old" },
    });
    expect(bad.code).toBe(1);
    expect(bad.stdout).toMatch(/refused SLACK_BOT_TOKEN \(invalid_auth\)\n +Copy[^]*refused SLACK_APP_TOKEN/);
  });
});
