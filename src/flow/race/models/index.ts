import { isInterface } from "../../../go/index.js";
import { isUnsafeToShare } from "../../library.js";
import type { Goroutine, Task } from "../goroutine.js";
import { logEvent } from "../sync-events.js";
import { unseenCall } from "../unseen.js";
import type { Value } from "../values.js";
import { atomic, CONTAINER_MODELS } from "./atomics.js";
import { BUFFER_MODELS } from "./buffers.js";
import { CONTEXT_MODELS } from "./context.js";
import { DATA_MODELS } from "./data.js";
import { useData } from "./library-data.js";
import { print } from "./printing.js";
import { HTTP_MODELS } from "./http.js";
import { LIST_MODELS } from "./lists.js";
import { LOCK_MODELS } from "./locks.js";
import type { LibraryCall, Model } from "./model.js";
import { REQUEST_MODELS } from "./requests.js";
import { TESTING_MODELS } from "./testing.js";
import { TIME_MODELS } from "./time.js";
import { WAIT_GROUP_MODELS } from "./wait-group.js";

const models = new Map<string, Model>();

function modelFor(name: string): Model {
  // Filled on first use, since the models import the machine that imports this.
  if (models.size === 0) {
    const tables = [
      LOCK_MODELS,
      WAIT_GROUP_MODELS,
      CONTEXT_MODELS,
      TIME_MODELS,
      CONTAINER_MODELS,
      HTTP_MODELS,
      REQUEST_MODELS,
      TESTING_MODELS,
      DATA_MODELS,
      LIST_MODELS,
      BUFFER_MODELS,
    ];
    for (const [key, model] of tables.flatMap((table) => Object.entries(table))) if (model) models.set(key, model);
  }
  let model = models.get(name);
  if (!model) models.set(name, (model = byPattern(name)));
  return model;
}

function byPattern(name: string): Model {
  if (name.startsWith("sync/atomic.")) return atomic;
  if (/^(?:os\.Exit|log\.(?:Logger\.)?(?:Fatal|Panic))/.test(name)) return exit;
  if (/^(?:fmt\.(?:[SF]?[Pp]rint|Errorf|Append)|log\.(?:Logger\.)?Print|testing\.(?:common|TB)\.Log)/.test(name))
    return print;
  if (/^(?:net\.(?:Dial|Pipe)|io\.Pipe$|os\.Pipe|crypto\/tls\.Dial)/.test(name)) return connect;
  return /^(?:net|io|os|bufio|crypto\/tls|net\/rpc|net\/http|net\/textproto|os\/exec|syscall|encoding\/(?:gob|json))\./.test(
    name,
  )
    ? inputOutput
    : other;
}

const exit: Model = (g) => {
  g.status = "halted";
  return null;
};

/** The program holds both ends of some connection, so its input and output can order its goroutines. */
class Connections {
  exist = false;
}

const connect: Model = (g, call) => {
  g.run.stateOf(Connections).exist = true;
  return inputOutput(g, call);
};

const inputOutput: Model = function* (g, call) {
  const mayOrder = g.run.stateOf(Connections).exist || g.run.isTest;
  if (mayOrder) logEvent(g, call.name, "signals", [], "io");
  const result = yield* useData(g, call);
  if (mayOrder) logEvent(g, call.name, "waits", [], "io");
  return result;
};

/** Behind a library's interface there may be anyone's code. */
const other: Model = (g, call) => {
  const { receiverType, name, signature, receiver, args } = call;
  const isAbstract =
    receiverType !== undefined &&
    isInterface(receiverType) &&
    !isUnsafeToShare(receiverType) &&
    !/^(?:reflect|testing|context)\./.test(name);
  return isAbstract ? unseenCall(g, name, signature, receiver, args) : useData(g, call);
};

export const callLibrary = (g: Goroutine, call: LibraryCall): Task | Value => modelFor(call.name)(g, call);
