import { once } from "node:events";
import { createServer } from "node:http";
import { onTestFinished } from "vitest";

/** A loopback server for the length of one test. `routes` maps a path to its text or its handler. */
export async function fakeHost(routes) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request);
    const route = routes[request.url];
    if (typeof route === "function") route(response);
    else response.writeHead(route === undefined ? 404 : 200, { "content-type": "text/plain" }).end(route);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return { origin: `http://127.0.0.1:${server.address().port}`, requests };
}

export const redirectTo = (location) => (response) => response.writeHead(302, { location }).end();
