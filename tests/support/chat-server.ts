import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { WebSocketServer } from "ws";

/**
 * What the fakes of Slack and Discord share: a loopback server that records requests, serves files and can be told to
 * fail. `handle` gets `{ method, path, query, headers, body }`, and returns `{ status?, headers?, body? }`.
 */
export async function startChatServer(handle = () => ({ status: 404 })) {
  const requests = [];
  const faults = [];
  const files = new Map();
  const server = createServer(async (incoming, response) => {
    const { pathname, searchParams } = new URL(incoming.url, "http://127.0.0.1");
    const { method, headers } = incoming;
    const body = (await buffer(incoming)).toString();
    const request = { method, path: decodeURIComponent(pathname), query: searchParams, headers, body, at: Date.now() };
    requests.push(request);

    const line = `${method} ${request.path} ${body}`;
    const fault = faults.find(({ words, steps }) => steps.length > 0 && words.every((word) => line.includes(word)));
    const step = fault?.steps.shift();
    if (step === "hang") return;
    const answer = typeof step === "object" ? step : (files.get(request.path) ?? (await handle(request)));
    if (step === "stall") return;
    if (step === "drop") return response.destroy();
    const isJson = typeof answer.body === "object" && !Buffer.isBuffer(answer.body);
    response
      .writeHead(answer.status ?? 200, {
        "content-type": isJson ? "application/json" : "text/plain",
        ...answer.headers,
      })
      .end(isJson ? JSON.stringify(answer.body) : answer.body);
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  const url = `http://127.0.0.1:${server.address().port}`;

  return {
    url,
    requests,
    sockets: new WebSocketServer({ server }),
    /** The requests that have all these words in `METHOD /path body`. */
    requestsWith: (...words) =>
      requests.filter(({ method, path, body }) => words.every((word) => `${method} ${path} ${body}`.includes(word))),
    /** What the next such requests get instead: an answer or "hang". "drop" and "stall" act, then hang up or hang. */
    fail: (words, ...steps) => void faults.push({ words: [words].flat(), steps }),
    /** Returns the address. */
    serve(path, answer) {
      files.set(path, answer);
      return url + path;
    },
  };
}
