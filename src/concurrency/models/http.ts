// Servers, and the clients in their tests.
import { libraryOf, type Effect } from "../../flow/index.js";
import { ERROR, libraryType, pointerTo, UNKNOWN } from "../../go/index.js";
import { ROUTES } from "../../limits.js";
import {
  calling,
  Cell,
  escape,
  logEvent,
  NEVER,
  pointee,
  resolve,
  something,
  spawn,
  Unknown,
  waitUntil,
  Wakeup,
  zeroOf,
  type Goroutine,
  type LibraryCall,
  type Task,
  type Value,
} from "../machine/index.js";
import { Background, backgroundOf, joinBackground } from "./background.js";
import { unknownResult, type Model, type Models } from "./model.js";
import { routeLoneMiddleware, Router, routerOf, serveRequest, Site } from "./routers.js";

/** The handlers of the servers that tests have started. */
class TestServers {
  readonly handlers: (Value | Router)[] = [];
}

/** A server runs each request in its own goroutine, so every handler meets itself and all the others. */
export function serve(g: Goroutine, handler: Value | Router): Goroutine[] {
  const site = g.run.stateOf(Site);
  site.isServed = true;
  g.run.program.reached.add(g.instr);
  routeLoneMiddleware(g);
  const own = site.routesOf(handler instanceof Router ? handler : undefined);
  if (own.length > ROUTES.max) g.run.limitsReached.add(ROUTES);
  const numbers = own.length > 0 ? own.slice(0, ROUTES.max).map((route) => site.routes.indexOf(route)) : [0];
  return [...numbers, ...numbers].flatMap(
    (number) => spawn(g, "handler", (runner) => serveRequest(runner, handler, number)) ?? [],
  );
}

/** Routes that the code at hand registers will be served by code that is not. */
export function serveLeftoverRoutes(g: Goroutine): void {
  const site = g.run.stateOf(Site);
  if (site.isServed || g.run.stateOf(TestServers).handlers.length > 0 || g.run.isTest) return;
  routeLoneMiddleware(g);
  if (site.routes.length > 0) serve(g, null);
}

const serverOf = (g: Goroutine, { receiver = null, receiverType }: LibraryCall): Cell | undefined =>
  pointee(g, receiver, pointerTo(receiverType ?? UNKNOWN));

/** It returns as soon as the server is told to stop, without waiting for that to finish. */
export function* listen(g: Goroutine, call: LibraryCall, { serves }: Effect): Task {
  const cell = serves === "field" ? serverOf(g, call) : undefined;
  const given =
    typeof serves === "number"
      ? (call.args[serves] ?? null)
      : serves === "receiver"
        ? routerOf(g, call)
        : (cell?.child("Handler", libraryType("net/http.Handler")).get() ?? null);
  const isStandard = call.name.startsWith("net/http.");
  // A server for profiles, say, has only the default routes, and none of another mux's.
  const isDefault = isStandard && !(given instanceof Router) && resolve(given) === null;
  const handler = isDefault ? g.run.stateOf(Site).routerAt(libraryOf("net/http.Handle")) : given;
  const server = isStandard ? (cell?.stateOf(Background) ?? new Background()) : backgroundOf(g, call.name);
  // In a test, the only client is the test itself.
  if (g.run.isTest) startTestServer(g, handler);
  else server.goroutines.push(...serve(g, handler));
  yield waitUntil({ kind: "server" }, () => server.stoppedAt !== undefined, Wakeup.forever);
  g.acquire(server.stoppedAt ?? NEVER);
  return something(ERROR);
}

function startTestServer(g: Goroutine, handler: Value | Router): void {
  g.run.program.reached.add(g.instr);
  g.run.stateOf(TestServers).handlers.push(handler);
  if (!(handler instanceof Router)) escape(g, handler);
  logEvent(g, "listen", "signals", [], "io");
}

/** A request to a test server runs its handler before the answer comes, so it is as if the client ran it. */
const request: Model = function* (g, call) {
  const [server, ...others] = g.run.stateOf(TestServers).handlers;
  if (server !== undefined && others.length === 0 && g.run.stateOf(Site).routes.length <= 1 && !g.run.isTest)
    yield* serveRequest(g, server, 0);
  if (server !== undefined || g.run.isTest) logEvent(g, "request", "both", [], "io");
  return unknownResult(g, call);
};

const testServer: Model = (g, call) => {
  startTestServer(g, call.args[0] ?? null);
  return something(g.instr.type);
};

const contextOf = (g: Goroutine, request: Value): Cell | undefined =>
  pointee(g, request, pointerTo(libraryType("net/http.Request")))?.child("ctx", libraryType("context.Context"));

export const HTTP_MODELS: Models = {
  "net/http.NewServeMux": (g) => {
    const type = libraryType("net/http.ServeMux");
    return new Cell(type, zeroOf(type), g.instr);
  },
  "net/http.HandlerFunc.ServeHTTP": function* (_, { receiver = null, args }) {
    return resolve(receiver) instanceof Unknown ? null : yield calling(receiver, ...args);
  },
  "net/http.Server.Shutdown": function* (g, call) {
    const server = serverOf(g, call)?.stateOf(Background);
    if (server) server.stoppedAt ??= g.release();
    yield* joinBackground(g, () => [...g.run.stateOf(Site).requests.keys()]);
    return unknownResult(g, call);
  },
  "net/http.Server.Close": (g, call) => {
    const server = serverOf(g, call)?.stateOf(Background);
    if (server) server.stoppedAt ??= g.release();
    return null;
  },
  "net/http.Request.Context": (g, { receiver = null }) => contextOf(g, receiver)?.get() ?? null,
  "net/http.Request.WithContext": (g, { receiver = null, args: [context = null] }) => {
    const original = contextOf(g, receiver)?.parent;
    const copy = original ? new Cell(original.type, original.get(), g.instr) : null;
    contextOf(g, copy)?.set(context);
    return copy;
  },
  "net/http/httptest.NewServer": testServer,
  "net/http/httptest.NewTLSServer": testServer,
  "net/http/httptest.NewUnstartedServer": testServer,
  ...Object.fromEntries(
    ["Get", "Post", "PostForm", "Head"].flatMap((verb) => [
      [`net/http.${verb}`, request],
      [`net/http.Client.${verb}`, request],
    ]),
  ),
  "net/http.Client.Do": request,
};
