import { EMPTY_INTERFACE, ERROR, libraryType, UNKNOWN } from "../../go/index.js";
import {
  Boxed,
  calling,
  Cell,
  Channel,
  contends,
  keyOf,
  logEvent,
  NativeFunc,
  NEVER,
  PAUSE,
  resolve,
  something,
  spawn,
  Tuple,
  Unknown,
  waitUntil,
  Wakeup,
  type Clock,
  type Goroutine,
  type Task,
  type Value,
} from "../machine/index.js";
import type { Model, Models } from "./model.js";
import { durationOf } from "./time.js";

class Context {
  readonly done = new Channel(UNKNOWN, 0, Context);
  readonly children: Context[] = [];
  values = new Map<unknown, Value>();
  hasUnknownValues = false;

  /** Whoever has one of `controls` can cancel it. */
  constructor(controls: readonly Value[] = []) {
    this.done.controls = { kind: "context", by: controls };
  }

  /** From then on it may end by itself. */
  expireAt(at: number): void {
    if (at >= (this.done.timer?.at ?? Infinity)) return;
    this.done.timer = {
      at,
      period: undefined,
      clock: NEVER,
      fire: () => {
        this.close(NEVER);
      },
    };
  }

  close(clock: Clock): void {
    if (this.done.closedAt) return;
    this.done.closedAt = clock;
    for (const child of this.children) child.close(clock);
  }
}

/** One that comes from outside may be cancelled at any time, by someone who learns nothing of our goroutines. */
function contextOf(written: Value): Context {
  const value = resolve(written);
  const cell =
    value instanceof Boxed
      ? value.value
      : value instanceof Unknown
        ? (value.insides ??= new Cell(UNKNOWN, null, value))
        : undefined;
  if (cell instanceof Cell && cell.state instanceof Context) return cell.state;
  const context = new Context();
  context.hasUnknownValues = true;
  context.expireAt(Wakeup.longTimeout);
  if (cell instanceof Cell) cell.state = context;
  return context;
}

export function mayEnd(context: Value): boolean {
  const { timer, controls } = contextOf(context).done;
  return timer !== undefined || controls?.by.length !== 0;
}

function wrap(g: Goroutine, context: Context): Value {
  const cell = new Cell(UNKNOWN, context.done, g.instr);
  cell.state = context;
  return new Boxed(libraryType("context.Context"), cell);
}

export function deriveContext(g: Goroutine, parentValue: Value, isDetached = false, control?: Cell): Value {
  const parent = contextOf(parentValue);
  const child = new Context([...(control ? [control] : []), ...((!isDetached && parent.done.controls?.by) || [])]);
  child.done.bornAt = g.run.steps;
  child.done.origin = g.instr;
  [child.values, child.hasUnknownValues] = [parent.values, parent.hasUnknownValues];
  if (!isDetached) {
    parent.children.push(child);
    child.done.closedAt = parent.done.closedAt;
    child.done.timer = parent.done.timer;
  }
  return wrap(g, child);
}

export function cancel(g: Goroutine, value: Value): void {
  const context = contextOf(value);
  context.close(logEvent(g, "close", "signals", [context.done]));
  g.observeAdHocSync("signal");
}

function* cancelInTurn(g: Goroutine, context: Value): Task {
  if (contends(g)) yield PAUSE;
  cancel(g, context);
  return null;
}

const cancellable =
  (deadline: (g: Goroutine, argument: Value) => number): Model =>
  (g, { args: [parent = null, argument = null] }) => {
    const control = new Cell(UNKNOWN, null, g.instr);
    const child = deriveContext(g, parent, false, control);
    contextOf(child).expireAt(deadline(g, argument));
    const stop = new NativeFunc((caller) => cancelInTurn(caller, child), [contextOf(child).done, control]);
    return new Tuple([child, stop]);
  };

function expiresNow(g: Goroutine, at: number): boolean {
  const { now, goroutines, choices, script } = g.run;
  if (!script) return at <= now || g.isIdling || (goroutines.length > 1 && choices.tryOnce(g.instr, [0]) === 0);
  const expires = at <= now || (script.mayFireEarly(g, at) && script.chooseArm(g.instr, [], [0]) === 0);
  if (expires) script.timeOut(g, at);
  return expires;
}

const errorOf: Model = function* (g, { receiver, args }) {
  if (contends(g)) yield PAUSE;
  const context = contextOf(receiver ?? args[0] ?? null);
  const { timer } = context.done;
  if (timer && !context.done.closedAt && expiresNow(g, timer.at)) timer.fire?.();
  g.acquire(context.done.closedAt ?? NEVER);
  return context.done.closedAt ? something(ERROR) : null;
};

const background: Model = (g) => wrap(g, new Context());
const withoutDeadline = cancellable(() => Infinity);
const withTimeout = cancellable((g, duration) => g.run.now + durationOf(g, duration));
const withDeadline = cancellable(() => Wakeup.longTimeout);

export const CONTEXT_MODELS: Models = {
  "context.Background": background,
  "context.TODO": background,
  "context.WithCancel": withoutDeadline,
  "context.WithCancelCause": withoutDeadline,
  "context.WithTimeout": withTimeout,
  "context.WithTimeoutCause": withTimeout,
  "context.WithDeadline": withDeadline,
  "context.WithDeadlineCause": withDeadline,
  "os/signal.NotifyContext": withDeadline,
  "context.WithoutCancel": (g, { args: [parent = null] }) => deriveContext(g, parent, true),
  "context.WithValue": (g, { args: [parent = null, key = null, value = null] }) => {
    const child = deriveContext(g, parent);
    contextOf(child).values = new Map(contextOf(child).values).set(keyOf(key), value);
    return child;
  },
  "context.Context.Value": (_, { receiver = null, args: [key = null] }) => {
    const { values, hasUnknownValues } = contextOf(receiver);
    return values.get(keyOf(key)) ?? (hasUnknownValues || values.size > 0 ? new Unknown(EMPTY_INTERFACE) : null);
  },
  "context.Context.Done": (_, { receiver = null }) => contextOf(receiver).done,
  "context.Context.Err": errorOf,
  "context.Cause": errorOf,
  "context.AfterFunc": (g, { args: [value = null, body = null] }) => {
    const { done } = contextOf(value);
    let phase: "waiting" | "stopped" | "started" = "waiting";
    spawn(g, "callback", function* (runner) {
      yield waitUntil({ kind: "others" }, () => done.closedAt !== undefined, done.timer?.at ?? Wakeup.forever);
      if (phase === "stopped") return null;
      phase = "started";
      runner.acquire(done.closedAt ?? NEVER);
      return yield calling(body);
    });
    return new NativeFunc(function* (caller) {
      if (contends(caller)) yield PAUSE;
      return phase === "waiting" && !done.closedAt && Boolean((phase = "stopped"));
    });
  },
};
