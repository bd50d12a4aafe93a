// Routers, their middleware, and the way of one request through them.
import { handlerLibraryOf, libraryOf, loadedVariable, type Effect, type Func } from "../../flow/index.js";
import { coreType, formatType, identical, isInterface, libraryType, pointerTo, type Type } from "../../go/index.js";
import {
  Boxed,
  calling,
  Closure,
  elementsOf,
  escape,
  Native,
  NativeFunc,
  ownMethod,
  resolve,
  Slice,
  something,
  unknownOf,
  type Clock,
  type Goroutine,
  type LibraryCall,
  type Step,
  type Task,
  type Value,
} from "../machine/index.js";
import { identityOf, unknownResult } from "./model.js";

/** One step of a request. Middleware that `wraps` takes the next handler and gives a new one. */
interface Link {
  value: Value;
  kind: "handler" | "wraps" | "wrapped";
  /** How many were registered before it. */
  order: number;
}

export class Router {
  readonly middleware: Link[] = [];

  constructor(public parent?: Router) {}

  /** From the outermost router down to this one. */
  get lineage(): Router[] {
    return [...(this.parent?.lineage ?? []), this];
  }
}

interface Route {
  router: Router;
  links: Link[];
  order: number;
  clock: Clock;
}

class Request {
  /** What is still to run. */
  rest: Link[] = [];
  readonly entered = new Set<Route>();
  private readonly values = new Map<string, Value>();

  /** The `number` picks its route. */
  constructor(readonly number: number) {}

  /** All of its handlers get the same context. */
  argument(type: Type): Value {
    const key = formatType(type);
    const value = this.values.get(key) ?? (isInterface(type) ? something(type) : unknownOf(type));
    this.values.set(key, value);
    return value;
  }
}

/** All the routes of a run, on whatever router. */
export class Site {
  isServed = false;
  registered = 0;
  readonly routes: Route[] = [];
  readonly routers = new Map<unknown, Router>();
  readonly requests = new Map<Goroutine, Request>();

  routerAt(key: unknown): Router {
    const router = this.routers.get(key) ?? new Router();
    this.routers.set(key, router);
    return router;
  }

  routesOf(router: Router | undefined): Route[] {
    return this.routes.filter((route) => !router || route.router.lineage.includes(router));
  }
}

/** A gRPC server gets its interceptors before it exists, so the library stands for it. */
export function routerOf(g: Goroutine, { name, receiver, receiverType }: LibraryCall): Router {
  const library = libraryOf(name);
  const isDefault =
    receiver === undefined || (g.instr.op === "call" && loadedVariable(g.instr.receiver)?.name === "DefaultServeMux");
  const key = isDefault || library?.generated ? library : identityOf(receiver, receiverType);
  return g.run.stateOf(Site).routerAt(key);
}

const unboxed = (written: Value): Value => {
  const value = resolve(written);
  return value instanceof Boxed ? resolve(value.value) : value;
};

const routerIn = (g: Goroutine, value: Value): Router | undefined => g.run.stateOf(Site).routers.get(identityOf(value));

function wrappedType({ info }: Func): Type | undefined {
  const { params: [param, ...others] = [], results: [result] = [] } = info?.signature ?? {};
  const isHandlerType = param && (coreType(param).kind === "func" || isInterface(param));
  return isHandlerType && result && others.length === 0 && identical(coreType(param), coreType(result))
    ? param
    : undefined;
}

/** The handler that middleware is given, to go on with the request. */
function nextHandler(type: Type, passesArguments: boolean): Value {
  const next = new NativeFunc((g, args) => proceed(g, passesArguments ? args : undefined));
  return isInterface(type) ? new Boxed(libraryType("net/http.HandlerFunc"), next) : next;
}

function* wrap(middleware: Value): Task {
  const func = unboxed(middleware);
  const type = func instanceof Closure ? wrappedType(func.func) : undefined;
  return type ? yield calling(func, nextHandler(type, true)) : null;
}

/** The handlers and middleware among a call's arguments. Those that wrap come first, wherever they were written. */
export function linksIn(g: Goroutine, args: readonly Value[]): Link[] {
  const site = g.run.stateOf(Site);
  const links: Link[] = [];
  for (const value of args.flatMap((arg) =>
    resolve(arg) instanceof Slice ? (elementsOf(resolve(arg)) ?? []) : [arg],
  )) {
    const held = unboxed(value);
    if (typeof held !== "object" || held === null) continue;
    // Any number of requests may come, and we follow only a few.
    escape(g, value);
    const kind = held instanceof Closure && wrappedType(held.func) ? "wraps" : "handler";
    links.push({ value, kind, order: site.registered++ });
  }
  g.run.program.reached.add(g.instr);
  return [...links.filter(({ kind }) => kind !== "handler"), ...links.filter(({ kind }) => kind === "handler")];
}

export function addRoute(g: Goroutine, router: Router, links: Link[]): void {
  const site = g.run.stateOf(Site);
  site.routes.push({ router, links, order: site.registered++, clock: g.release() });
}

/** Middleware covers the routes that come after it, and all of them if it wraps. */
const chainOf = ({ router, links, order }: Route): Link[] => [
  ...router.lineage.flatMap(({ middleware }) =>
    middleware.filter((link) => link.kind !== "handler" || link.order < order),
  ),
  ...links,
];

/** Middleware that no route at hand has still meets requests: for routes elsewhere, or for no route at all. */
export function routeLoneMiddleware(g: Goroutine): void {
  const site = g.run.stateOf(Site);
  for (const router of new Set(site.routers.values())) {
    const last = router.middleware.at(-1);
    if (last && !site.routesOf(router).some((route) => chainOf(route).includes(last))) addRoute(g, router, []);
  }
}

/** Any call with a part in routing. */
export function* route(g: Goroutine, call: LibraryCall, { routing, runs }: Effect): Task {
  if (routing === "next") return (yield* proceed(g, undefined)) ?? unknownResult(g, call);
  let router = routerOf(g, call);
  if (routing === "dispatch") return yield* dispatchByCall(g, router, call.args);
  const mounted = routing === "mount" ? routerIn(g, call.args.at(-1) ?? null) : undefined;
  if (mounted && !router.lineage.includes(mounted)) mounted.parent = router;
  if (routing === "group") router = new Router(router);
  const links = runs === "concurrently" && !mounted ? linksIn(g, call.args) : [];
  for (const link of libraryOf(call.name)?.wrapsEachRequest ? [] : links)
    if (link.kind === "wraps") [link.value, link.kind] = [yield* wrap(link.value), "wrapped"];
  if (routing === "group" || routing === "middleware") router.middleware.push(...links);
  else if (links.length > 0) addRoute(g, router, links);

  const standIn = (type: Type): Value => {
    const value = something(type);
    g.run.stateOf(Site).routers.set(identityOf(value), router);
    return value;
  };
  for (const setUp of runs === "at-once" ? call.args.map(resolve) : [])
    if (setUp instanceof Closure) yield calling(setUp, ...(setUp.func.info?.signature.params ?? []).map(standIn));
  const [result] = call.signature.results;
  return result ? standIn(result) : null;
}

/** Which route a request made by hand takes is unknown, so we follow it only where there is no choice. */
function* dispatchByCall(g: Goroutine, router: Router, args: Value[]): Task {
  const site = g.run.stateOf(Site);
  if (requestOf(g)) return yield* dispatch(g, router, args);
  site.isServed = true;
  if (site.routesOf(router).length === 1) yield* asRequest(g, 0, () => dispatch(g, router, args));
  return null;
}

/** Middleware may go on with its request in a goroutine of its own. */
const requestOf = (g: Goroutine): Request | undefined =>
  g.run.stateOf(Site).requests.get(g) ?? (g.spawn && requestOf(g.spawn.parent));

export function abortRequest(g: Goroutine): void {
  const request = requestOf(g);
  if (request) request.rest = [];
}

function* asRequest(g: Goroutine, number: number, body: () => Task): Task {
  const { requests } = g.run.stateOf(Site);
  requests.set(g, new Request(number));
  yield* body();
  if (g.spawn?.how !== "handler") requests.delete(g);
  return null;
}

/** Serves one request. With a handler that we cannot look into, it may come to any route. */
export const serveRequest = (g: Goroutine, handler: Value | Router, number: number): Task =>
  asRequest(g, number, function* () {
    if (handler instanceof Router) return yield* dispatch(g, handler, undefined);
    return (yield* invoke(g, handler, undefined)) ?? (yield* dispatch(g, undefined, undefined));
  });

function* dispatch(g: Goroutine, router: Router | undefined, args: Value[] | undefined): Task {
  const site = g.run.stateOf(Site);
  const request = requestOf(g);
  if (!request) return null;
  const open = site.routesOf(router).filter((each) => !request.entered.has(each));
  const chosen = open.find((each) => each === site.routes[request.number]) ?? open[request.number % open.length];
  if (!chosen) return null;
  request.entered.add(chosen);
  request.rest = chainOf(chosen);
  g.acquire(chosen.clock);
  return yield* proceed(g, args);
}

/** Runs what is left of the request, as far as its handlers let it go. */
function* proceed(g: Goroutine, args: Value[] | undefined): Task {
  const request = requestOf(g);
  for (let link = request?.rest.shift(); link; link = request?.rest.shift()) {
    const handler = link.kind === "wraps" ? yield* wrap(link.value) : link.value;
    const held = unboxed(handler);
    const goesOn = held instanceof Closure && handlerLibraryOf(held.func)?.chainGoesOn;
    if ((yield* invoke(g, handler, args)) !== undefined && !goesOn) break;
  }
  return unknownOf(g.instr.type);
}

/** Undefined if it is nothing that we can run. */
function* invoke(g: Goroutine, handler: Value, given: Value[] | undefined): Step<true | undefined> {
  const request = requestOf(g);
  const held = unboxed(handler);
  const method = ownMethod(g, handler, "ServeHTTP");
  const callee = method instanceof Closure || !(held instanceof Closure || held instanceof Native) ? method : held;
  const router = method instanceof Closure ? undefined : routerIn(g, handler);
  if (!request || (callee === undefined && !router)) return undefined;
  const params =
    callee instanceof Closure
      ? (callee.func.info?.signature.params ?? [])
      : [libraryType("net/http.ResponseWriter"), pointerTo(libraryType("net/http.Request"))];
  const args =
    given?.length === params.length && !params.some((type) => coreType(type).kind === "func")
      ? given
      : params.map((type) => (coreType(type).kind === "func" ? nextHandler(type, false) : request.argument(type)));
  if (router) yield* dispatch(g, router, args);
  else yield calling(callee ?? null, ...args);
  return true;
}
