import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { fileURLToPath } from "node:url";
import { runGoreview, startServe } from "./serve.js";
import { waitFor } from "./wait.js";

const main = fileURLToPath(new URL("test-platforms-main.js", import.meta.url));

/** The far end of the platforms in test-platforms-main.js. Requests are told apart by a name that the test gives. */
export async function startTestPlatform() {
  const calls = [];
  const scripts = new Map();
  const server = createServer(async (request, response) => {
    const call = { kind: request.url.slice(1), ...(await json(request)), at: Date.now() };
    calls.push(call);
    const step = scripts.get(`${call.kind} ${call.name}`)?.shift() ?? 200;
    const [status, body] = [await step].flat();
    response.writeHead(status).end(body);
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  const withUrl = (env) => ({ main, env: { TEST_PLATFORM_URL: `http://127.0.0.1:${server.address().port}`, ...env } });

  const platform = {
    /** How to answer the next calls: a status, a status and a body, or a promise of either. After them, 200. */
    script: (kind, name, steps) => void scripts.set(`${kind} ${name}`, steps),
    /** Leaves the next answer to this request hanging until the returned function is called. */
    hold(name) {
      let release;
      platform.script("answer", name, [new Promise((resolve) => (release = resolve))]);
      return () => release(200);
    },
    calls: (kind, name) => calls.filter((call) => call.kind === kind && (name === undefined || call.name === name)),
    waitFor: (kind, name, count = 1) =>
      waitFor(() => platform.calls(kind, name)[count - 1], `${kind} ${count} to ${name}`),
    run: (args, env) => runGoreview(args, withUrl(env)),
    async serve(env, role = "all") {
      const serve = await startServe({ role, ...withUrl(env) });
      return Object.assign(serve, {
        async submit(name, { to = "alpha", text, ...request } = {}) {
          const body = JSON.stringify({ eventId: name, workspace: "team", payload: { v: 1, name, text }, ...request });
          return (await fetch(`${serve.url}/${to}`, { method: "POST", body })).json();
        },
      });
    },
  };
  return platform;
}
