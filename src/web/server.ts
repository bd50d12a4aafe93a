import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import type { Logger } from "pino";
import type { HttpHandler } from "../../jobs/adapter.js";
import { SECOND } from "../../jobs/limits.js";
import { sendText } from "./respond.js";

/** Room for a burst of connections while this thread is busy. The system may lower it. */
const BACKLOG = 8192;

/** The one HTTP server. Everything that is served is mounted on it by exact path. */
export class WebServer {
  /** A platform has not started yet, so an unknown path may be one of its own, and worth sending again. */
  awaitsRoutes = false;

  private readonly routes = new Map<string, HttpHandler>();
  private readonly opening = new AbortController();
  private readonly opened = once(this.opening.signal, "abort");
  private readonly server = createServer(
    // Idle connections outlast those of common load balancers, which would otherwise reuse one that we are closing.
    { headersTimeout: 10 * SECOND, requestTimeout: 30 * SECOND, keepAliveTimeout: 65 * SECOND },
    (request, response) => void this.handle(request, response),
  );

  constructor(private readonly log: Logger) {}

  /** Takes the port and returns the address. Requests wait until `open`. */
  async listen(port: number, host: string): Promise<string> {
    await once(this.server.listen({ port, host, backlog: BACKLOG }), "listening");
    const bound = this.server.address() as AddressInfo;
    const name = ["0.0.0.0", "::"].includes(host) ? "localhost" : host.includes(":") ? `[${host}]` : host;
    return `http://${name}:${bound.port}`;
  }

  mount(routes: Record<string, HttpHandler>): void {
    for (const [path, handler] of Object.entries(routes)) this.routes.set(path, handler);
  }

  open(): void {
    this.opening.abort();
  }

  /** Takes no more requests, and waits for those under way. */
  async close(): Promise<void> {
    const closed = once(this.server.close(), "close");
    const sweep = setInterval(() => {
      this.server.closeIdleConnections();
    }, SECOND / 20);
    await closed;
    clearInterval(sweep);
  }

  abort(): void {
    this.server.close().closeAllConnections();
  }

  private async handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const [path = ""] = (request.url ?? "").split("?", 1);
    try {
      await this.opened;
      if (!this.server.listening) response.setHeader("connection", "close");
      const handler = this.routes.get(path) ?? this.routes.get(path.replace(/\/$/, ""));
      if (handler) await handler(request, response);
      else if (this.awaitsRoutes && request.method === "POST") sendText(response, 503, "Not started yet.");
      else sendText(response, 404, "There is nothing at this address.");
    } catch (error) {
      // A client that hangs up is no fault of ours.
      if (request.socket.destroyed) return;
      this.log.error({ err: error, path }, "a request failed");
      if (response.headersSent) response.destroy();
      else sendText(response, 500, "This request failed because of a bug in goreview.");
    }
  }
}
