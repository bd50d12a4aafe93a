// A library has no `main` to call its methods, so a made-up client calls two of them at once on a value that it has set up.
import {
  anyBelow,
  effectOf,
  groupBy,
  inTestFile,
  isMutex,
  loadedVariable,
  outermost,
  shortName,
  startsGoroutine,
  usersOf,
  type Code,
  type Func,
  type Instr,
} from "../../flow/index.js";
import { coreType, identical, isExported, libraryName, pointee, type Type } from "../../go/index.js";
import { CLIENT_CALLS, CLIENTS_PER_TYPE, EXACT_TRIPS } from "../../limits.js";
import { oncePer } from "../../remember.js";
import {
  Aggregate,
  Boxed,
  calling,
  Cell,
  Closure,
  expose,
  materialize,
  resolve,
  spawn,
  Tuple,
  unknownOf,
  waitUntil,
  Wakeup,
  type Goroutine,
  type Step,
  type Task,
  type Value,
} from "../machine/index.js";
import { isOwn, mayHoldLockForLong } from "./critical-sections.js";
import { loneCallsOf, type LoneCall } from "./lone-calls.js";
import { waitersBesideChanges, wakeWaiters } from "./lost-wakeups.js";

interface Operation {
  method: Func;
  /** What is called is the function that the method returned during the set-up, such as an `unsubscribe`. */
  callsResult: boolean;
  closes: boolean;
  /** Another call may have the channel that it closes. */
  closesShared: boolean;
  sends: boolean;
  /** It both takes a lock and waits for another goroutine. */
  blocks: boolean;
}

export interface Client {
  type: Type;
  make: Func | undefined;
  /** The methods that start the value's goroutines or hand out its channels. */
  setUp: Func[];
  operations: Operation[];
  /**
   * What it may show. Two calls that `meet` may deadlock or panic. One that `ends` the value may leave its goroutines
   * waiting, as may one that `abandons` an answer. One that `repeats` may use up a semaphore.
   */
  purpose: "meet" | LoneCall;
  /** Each operation is over before the next begins. */
  isInTurn: boolean;
  /** In the end, whoever waits on a `Cond` is woken. */
  wakesWaiters: boolean;
}

type Test = (instr: Instr) => boolean;

/** Whether a call of a function runs such an instruction in its own goroutine, as far as calls by name in the package show. */
const runsIn = oncePer((code: Code) => {
  const calleesOf = oncePer(({ instrs }: Func) =>
    instrs.flatMap((instr) => {
      if (instr.op !== "call" || startsGoroutine(instr) || !isOwn(instr)) return [];
      const callbacks = effectOf(instr).runs === "at-once" ? instr.args.map((arg) => code.funcBehind(arg)) : [];
      return [code.targetOf(instr), ...callbacks].filter((target) => target !== undefined);
    }),
  );
  return oncePer((test: Test) => anyBelow<Func>(calleesOf, ({ instrs }) => instrs.some(test)));
});

export const makesChannel = (instr: Instr): boolean =>
  instr.op === "call" && instr.name === "make" && coreType(instr.type).kind === "chan";

const waits = (instr: Instr): boolean =>
  instr.op === "send" ||
  instr.op === "receive" ||
  (instr.op === "select" && !instr.hasDefault) ||
  (instr.op === "call" && instr.name === "sync.WaitGroup.Wait");

const closes: Test = (instr) => instr.op === "call" && instr.name === "close";
const sends: Test = (instr) => instr.op === "send" || (instr.op === "select" && instr.arms.some(({ sent }) => sent));
const locks: Test = (instr) => effectOf(instr).lock?.acquires === true;

/** The function has made it, and only sends, receives and closes on it, so each call has its own. */
function isLocalChannel(code: Code, channel: Instr | undefined): boolean {
  const variable = loadedVariable(channel);
  const made = variable && variable.owner === channel?.block.func.node ? code.soleValueOf(variable) : undefined;
  if (!variable || !made || !makesChannel(made)) return false;
  const isOperatedOn = (load: Instr): boolean =>
    usersOf(load).every((user) =>
      user.op === "select"
        ? user.arms.every(({ sent }) => sent !== load)
        : user.op === "send"
          ? user.value !== load
          : user.op === "receive" || user.op === "range" || closes(user),
    );
  return code.mentionsOf(variable).every((mention) => mention.op === "declare" || isOperatedOn(mention));
}

const closesSharedIn = oncePer(
  (code: Code): Test =>
    (instr) =>
      instr.op === "call" && closes(instr) && !isLocalChannel(code, instr.args[0]),
);

function operationOf(code: Code, method: Func, runs: (test: Test) => boolean, callsResult: boolean): Operation {
  return {
    method,
    callsResult,
    closes: runs(closes),
    closesShared: runs(closesSharedIn(code)),
    sends: runs(sends),
    blocks: runs(waits) && runs(locks) && mayHoldLockForLong(code),
  };
}

/** Only a type with a lock or an atomic of its own says that it may be used by several goroutines at once. */
function showsThatItIsShared(type: Type): boolean {
  const struct = coreType(type);
  return (
    struct.kind === "struct" &&
    struct.fields.some(
      (field) => isMutex(field.type) || /^sync(?:\/atomic\.|\.Cond$)/.test(libraryName(pointee(field.type))),
    )
  );
}

/** Where a plain function or another type also works the value's channels, a client that calls only its methods is not whole. */
function keepsItsChannels(code: Code, type: Type): boolean {
  const struct = coreType(type);
  const channels =
    struct.kind === "struct" ? struct.fields.filter((field) => coreType(field.type).kind === "chan") : [];
  const isInside = (func: Func): boolean =>
    inTestFile(func) ||
    code.methodOf(func)?.owner === type ||
    func.info?.results.some((result) => pointee(result.type) === type) === true;
  return channels.every((field) => code.accessesOf(field).every(({ block }) => isInside(outermost(block.func))));
}

export function clientsOf(code: Code): Client[] {
  const funcs = code.isWhole ? [] : code.funcs.filter((func) => func.info && !func.parent && !inTestFile(func));
  const methods = funcs.filter((func) => func.info?.receiver?.type.kind === "pointer" && isExported(shortName(func)));
  return [...groupBy(methods, (func) => code.methodOf(func)?.owner)].flatMap(([type, own]) =>
    type && keepsItsChannels(code, type) ? clientsFor(code, type, own, funcs) : [],
  );
}

function clientsFor(code: Code, type: Type, methods: readonly Func[], funcs: readonly Func[]): Client[] {
  const isShared = showsThatItIsShared(type);
  const loneCalls = loneCallsOf(type, methods, runsIn(code));
  if (!isShared && loneCalls.size === 0) return [];
  const setUp: Func[] = [];
  const operations: Operation[] = [];
  for (const method of methods) {
    const runs = (test: Test): boolean => runsIn(code)(test)(method);
    const operation = operationOf(code, method, runs, false);
    const results = method.info?.signature.results.map((result) => coreType(result).kind) ?? [];
    const serves = method.instrs.some(
      (instr) =>
        instr.block.loop?.node.kind === "for" &&
        instr.op === "select" &&
        !instr.hasDefault &&
        instr.arms.every(({ sent }) => !sent),
    );
    const handsOut =
      runs(makesChannel) &&
      !runs(waits) &&
      results.some((kind) => kind === "chan" || kind === "func" || kind === "pointer");
    const registers =
      !operation.closes &&
      !operation.sends &&
      !runs(waits) &&
      method.info?.signature.params.some((param) => coreType(param).kind === "chan") === true;
    const starts = runs(startsGoroutine) && !operation.closes && !operation.sends;
    if (!serves && !handsOut && !registers && !starts) operations.push(operation);
    else setUp.push(method);
    const returned = handsOut && results.includes("func") ? method.closures : [];
    if (returned.length > 0)
      operations.push(operationOf(code, method, (test) => returned.some(runsIn(code)(test)), true));
  }
  // Who closes a hidden type is the package's own affair, and is mostly one owner.
  const isPublic = type.kind === "named" && isExported(type.name);
  const pairs = (isShared ? operations : []).flatMap((first): Operation[][] => [
    ...(first.blocks ? [[first]] : []),
    ...operations
      .filter(
        (second) =>
          (first.closesShared && (second.sends || (second === first && isPublic))) ||
          (first.closesShared && first.callsResult && second.closesShared && !second.callsResult) ||
          (first.blocks && second !== first && (second.sends || second.blocks)),
      )
      .map((second) => [first, second]),
  ]);
  pairs.push(...waitersBesideChanges(type, operations, (test, { method }) => runsIn(code)(test)(method)));
  const gives = (func: Func): boolean => {
    const made = pointee(func.info?.signature.results[0] ?? { kind: "unknown" });
    return !func.info?.receiver && made.kind === "named" && type.kind === "named" && made.origin === type.origin;
  };
  const make = funcs.filter(gives).find((func) => isExported(shortName(func))) ?? funcs.find(gives);
  const client = (purpose: Client["purpose"], calls: Operation[]): Client => ({
    type,
    make,
    setUp,
    operations: calls,
    purpose,
    isInTurn: false,
    wakesWaiters: false,
  });
  const startsWork = make && [make, ...setUp].some(runsIn(code)(startsGoroutine));
  return [
    ...pairs.slice(0, CLIENTS_PER_TYPE).map((pair) => client("meet", pair)),
    ...operations.flatMap((each) => {
      const purpose = loneCalls.get(each.method);
      return purpose && (purpose === "repeats" ? make : startsWork) ? client(purpose, [each]) : [];
    }),
  ];
}

const valuesIn = (result: Value): readonly Value[] => (result instanceof Tuple ? result.values : [result]);

export function* playClient(
  g: Goroutine,
  { type, make, setUp, operations, purpose, isInTurn, wakesWaiters }: Client,
): Task {
  /** What the set-up took and gave, which a later call may be given back. */
  const held: { type: Type; value: Value; from: Func }[] = [];
  function* call(func: Func, receiver: Value | undefined, keeps: boolean): Step<readonly Value[]> {
    const { params = [], results = [], variadic = false } = func.info?.signature ?? {};
    const args = params.slice(0, variadic ? -1 : undefined).map((param) => {
      const value = held.findLast((each) => isSameHandle(each.type, param))?.value ?? unknownOf(param);
      if (keeps) held.push({ type: param, value, from: func });
      return value;
    });
    const values = valuesIn(yield calling(new Closure(func, undefined, receiver), ...args));
    for (const [at, value] of keeps ? values.entries() : []) {
      held.push({ type: results[at] ?? type, value, from: func });
      // The client reads from the channels that it is given.
      if (coreType(results[at] ?? type).kind === "chan") expose(g, value);
    }
    return values;
  }

  const [made = null] = make ? yield* call(make, undefined, false) : [];
  const object = make ? addressOf(made, type) : materialize(unknownOf({ kind: "pointer", element: type }), type);
  if (!(object instanceof Cell)) return null;
  function* inGoroutine(method: Func, body: () => Step<unknown>, isAwaited: boolean): Step {
    // A goroutine goes by the instruction that starts it.
    g.instr = method.instrs[0] ?? g.instr;
    const child = spawn(g, "probe", function* () {
      yield* body();
      return null;
    });
    const hasSettled = (): boolean => child?.status !== "live" || child.waiting?.ready() === false;
    if (isAwaited) yield waitUntil({ kind: "others" }, hasSettled, Wakeup.forever);
  }
  for (const method of setUp) yield* inGoroutine(method, () => call(method, object, true), true);
  const calls = purpose === "meet" ? CLIENT_CALLS : purpose === "repeats" ? EXACT_TRIPS.counted : 1;
  for (const { method, callsResult, closes } of operations) {
    const returned = held.find(({ from, value }) => from === method && value instanceof Closure)?.value;
    yield* inGoroutine(
      method,
      function* () {
        if (callsResult && returned) yield calling(returned);
        for (let count = 0; !callsResult && count < (closes ? 1 : calls); count++) yield* call(method, object, false);
      },
      isInTurn,
    );
  }
  if (wakesWaiters) yield* wakeWaiters(g);
  return null;
}

/** A channel that was handed out as receive-only comes back as the same channel. */
function isSameHandle(a: Type, b: Type): boolean {
  const [x, y] = [coreType(a), coreType(b)];
  return x.kind === "chan" && y.kind === "chan"
    ? identical(x.element, y.element)
    : identical(a, b) && x.kind !== "interface";
}

function addressOf(written: Value, type: Type): Value {
  const value = resolve(written);
  return value instanceof Boxed
    ? addressOf(value.value, type)
    : value instanceof Aggregate
      ? new Cell(type, value, type)
      : value;
}
