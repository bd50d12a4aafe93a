// Whether the code shows that two roots run at once on one value, where no lock says so.
import {
  calleeName,
  effectOf,
  loadedVariable,
  mayFollow,
  nilTest,
  operandsOf,
  outermost,
  searchAfter,
  shortName,
  usersOf,
  withClosures,
  type Block,
  type Func,
  type Instr,
} from "../../../flow/index.js";
import {
  ERROR,
  findMethod,
  formatType,
  identical,
  libraryName,
  libraryType,
  pointerTo,
  satisfies,
} from "../../../go/index.js";
import { oncePer } from "../../../remember.js";
import { ADDRESS, type AccessPath, type FieldStep, type Root } from "../../summaries/access-path.js";
import type { Invocation } from "../../summaries/behaviour.js";
import { promisesConcurrency } from "../../summaries/conventions.js";
import { isEventLoop } from "../../summaries/event-loops.js";
import { answers, ANYTHING } from "../../summaries/events.js";
import { isSameClass } from "../../summaries/lockset.js";
import { contextOf, isPerRequest, type Occurrence } from "../../summaries/occurrences.js";
import { isOwned } from "../../summaries/origins.js";
import { ownTypeOf } from "../../summaries/sharing.js";
import { isWrite } from "../../summaries/sites.js";
import type { Summaries } from "../../summaries/summaries.js";
import { chainOf, instrOf } from "../../summaries/summary-access.js";
import { ownerOfLock } from "./guard-inference.js";
import { fillsOnce, isUnderOnce } from "./publication.js";

export function runTogether(summaries: Summaries, write: Occurrence, other: Occurrence): boolean {
  const oneWay = (a: Occurrence, b: Occurrence): boolean =>
    a.access.thread?.spawns === "goroutine"
      ? besideGoroutine(summaries, a, a.access.thread, b)
      : a.entry.kind === "api" &&
        b.entry.kind === "api" &&
        !a.access.thread &&
        !b.access.thread &&
        besideCall(summaries, a, b);
  return (
    (isPerRequest(write) && isPerRequest(other) && !servesInTurn(summaries)) ||
    oneWay(write, other) ||
    oneWay(other, write)
  );
}

/** Whether some middleware holds a lock while the rest of the request runs. We cannot tell which handlers it covers. */
const servesInTurn = oncePer(({ behaviours, entries }: Summaries): boolean =>
  entries.some(
    ({ func, kind }) =>
      kind === "handler" &&
      [...behaviours.of(func).locksAt].some(
        ([instr, { held }]) =>
          held.length > 0 &&
          instr.op === "call" &&
          (effectOf(instr).routing === "next" ||
            calleeName(instr).endsWith(".ServeHTTP") ||
            (instr.callee.kind === "value" && loadedVariable(instr.callee.value)?.role === "param")),
      ),
  ),
);

function besideGoroutine(summaries: Summaries, own: Occurrence, thread: Invocation, other: Occurrence): boolean {
  const { isLongLived, ordering } = summaries;
  const [mine, theirs] = [contextOf(own), contextOf(other)];
  const isGlobal = own.location.root.kind === "global";
  const isOfValue = isGlobal || (isValuesOwn(thread, own.location) && !keptByMaker(summaries)(own.access.path.root));
  if (
    areSaidToMeet(summaries, own.entry.func, other.entry.func) &&
    !isOwned(own.access.path) &&
    !isStartedOnce(summaries, own)
  )
    return true;
  // Each call of an exported function starts another goroutine, and all share the package's variables.
  if (mine === theirs) return isGlobal && own.entry.kind === "api" && !isStartedOnce(summaries, own);
  if (other.access.thread && areAlternatives(thread.call, other.access.thread.call)) return false;
  // Two short ones may be stages that follow each other.
  if (other.access.thread ?? isPerRequest(other)) return isOfValue && (isLongLived(mine) || isLongLived(theirs));
  // What the starter itself does is compared with the goroutine in order.
  if (
    other.entry.kind !== "api" ||
    !isOfValue ||
    ordering.operationsBelow(theirs).has(ordering.spawnOf(mine)) ||
    outermost(mine) === theirs
  )
    return false;
  // A setter may be for use before `Start`, but nothing comes before the constructor.
  if (isLongLived(mine) && (isWrite(own.access.site) || (!isGlobal && isOwned(own.access.path))))
    return isGlobal || isOnArgument(other);
  return !isGlobal && isOnArgument(other) && (signalsTo(summaries, theirs, mine) || isStopFlag(other, own));
}

/** A function starts one or the other. */
const areAlternatives = (a: Instr, b: Instr): boolean =>
  a !== b && a.block.func === b.block.func && !mayFollow(a, b) && !mayFollow(b, a);

function besideCall(summaries: Summaries, own: Occurrence, other: Occurrence): boolean {
  const [mine, theirs] = [contextOf(own), contextOf(other)];
  const writes = isWrite(own.access.site);
  if (areSaidToMeet(summaries, mine, theirs)) return true;
  if (own.location.root.kind === "global")
    return mine === theirs && (fillsCache(summaries, own) || fillsFromSharedValue(summaries, own));
  if (mine === theirs) return writes && setsDefaultBesideAtomics(summaries, own);
  if (writes && (isConnSetter(own) || peeksPastOnce(own, other) || locksElsewhere(summaries, own, other))) return true;
  // Whoever stops a call that blocks does so from another goroutine.
  const stops = (): boolean =>
    !summaries.isLongLived(theirs) &&
    !calls(summaries, theirs, mine) &&
    (isUsedToStop(summaries, other) || signalsTo(summaries, theirs, mine));
  const isBesideRead = writes && !isWrite(other.access.site);
  if (isBesideRead && ((stops() && goesOnToBlock(summaries, own)) || interrupts(summaries, own, other))) return true;
  return summaries.isLongLived(mine) && isStopFlag(other, own);
}

/** The writer closes a channel that the reader goes on to wait for, so it is meant to be called while that call is under way. */
function interrupts({ ordering }: Summaries, { access: write }: Occurrence, { access: read }: Occurrence): boolean {
  if (write.depth + read.depth > 0) return false;
  const { before, after } = ordering.contextAt(write.site.instr);
  const waits = ordering.contextAt(read.site.instr).after.filter(({ object }) => object !== undefined);
  return [...before, ...after].some(
    (signal) =>
      signal.role === "closes" &&
      (signal.object as FieldStep | undefined)?.owner === write.path.lastField?.owner &&
      waits.some((wait) => answers(signal, wait)),
  );
}

const calls = ({ invocationsOf }: Summaries, caller: Func, callee: Func): boolean =>
  invocationsOf()
    .get(callee)
    ?.some(({ call }) => outermost(call.block.func) === caller) ?? false;

/** By the asker, or by their own comments. */
const areSaidToMeet = ({ assumed }: Summaries, ...funcs: Func[]): boolean =>
  funcs.every((func) => assumed.has(func) || promisesConcurrency(func.node)) &&
  (funcs.some((func) => assumed.get(func) !== "one") ||
    (new Set(funcs).size > 1 && [...assumed.values()].every((callers) => callers === "one")));

const isOnArgument = ({ access }: Occurrence): boolean => access.path.root.kind === "parameter";

/** Whether an entry point tells a goroutine something that it waits to hear. */
function signalsTo({ ordering }: Summaries, func: Func, runner: Func): boolean {
  const waits = [...ordering.operationsBelow(runner)].filter(({ type }) => type !== ANYTHING);
  return withClosures(func)
    .flatMap((each) => [...ordering.operationsBelow(each)])
    .some(
      (signal) =>
        (signal.role === "signals" || signal.role === "closes") &&
        signal.type !== ANYTHING &&
        waits.some((wait) => answers(signal, wait)),
    );
}

/** The writer takes the reader's lock for other work, so it knows that they run together. */
function locksElsewhere(summaries: Summaries, { access, entry }: Occurrence, reader: Occurrence): boolean {
  const anchor = summaries.sharing.anchorOf(reader.access.path);
  const guard = reader.access.locks.held.find((lock) => lock.isCertain && ownerOfLock(lock) === anchor);
  if (
    !guard ||
    access.locks.held.length > 0 ||
    summaries.ordering.startsGoroutines(entry.func) ||
    access.site.instr.op !== "store"
  )
    return false;
  if (loadedVariable(access.site.instr.value)?.role !== "param") return false;
  const others = summaries.byLocation().get(reader.location) ?? [];
  const lockers = new Set(
    others.filter((other) => other.access.locks.held.length > 0).map((other) => other.access.site.instr.block.func),
  );
  const rest = new Set(
    others.filter((other) => other.access.locks.held.length === 0).map((other) => other.access.site.instr.block.func),
  );
  return (
    lockers.size >= rest.size &&
    summaries.accesses.of(entry.func).some(({ locks }) => locks.held.some((lock) => isSameClass(lock, guard)))
  );
}

/** Whether the entry point goes on to run until it is stopped. */
function goesOnToBlock({ behaviours, isLongLived }: Summaries, { access }: Occurrence): boolean {
  return chainOf(access).some((link) => {
    const here = instrOf(link);
    const { func } = here.block;
    const blocking = new Set<Instr>(
      behaviours
        .of(func)
        .invocations.flatMap(({ call, func: callee, spawns }) => (!spawns && isLongLived(callee) ? call : [])),
    );
    return (
      searchAfter(here, (instr) =>
        blocking.has(instr) ||
        (instr.op === "enterLoop" && isEventLoop(instr.loop)) ||
        effectOf(instr).startsConcurrency
          ? "found"
          : undefined,
      ) !== undefined
    );
  });
}

/** Whether a goroutine is started by a method or the constructor of the location's type, and works on that value. */
function isValuesOwn({ func, call }: Invocation, { root }: AccessPath): boolean {
  const starter = outermost(call.block.func).info;
  const types = [func.info?.receiver, starter?.receiver, ...(starter?.results ?? [])].map((variable) =>
    ownTypeOf(variable?.type),
  );
  return root.kind === "type" && types.includes(root.type);
}

/** A new value that its function neither returns nor passes on belongs to the goroutine that it starts. */
const keptByMaker = oncePer(({ behaviours: { origins }, code }: Summaries) =>
  oncePer((root: Root): boolean => {
    const making = root.kind === "cell" ? code.mentionsOf(root.variable)[0] : root.kind === "fresh" && root.instr;
    if (!making) return false;
    const own = origins.paths.root(root);
    const pointer = root.kind === "cell" && root.variable.type.kind !== "pointer" ? own.then(ADDRESS) : own;
    const givenAway = (instr: Instr): readonly Instr[] => {
      if (instr.op === "call") return instr.args;
      if (instr.op === "store") return origins.isMemory(instr.place) ? [instr.value] : [];
      return ["return", "send", "select", "mapStore", "composite", "methodValue"].includes(instr.op)
        ? operandsOf(instr)
        : [];
    };
    return !withClosures(making.block.func).some(({ instrs }) =>
      instrs.flatMap(givenAway).some((value) => origins.ofValue(value) === pointer),
    );
  }),
);

/** A `net.Conn` promises that a deadline can be set while another goroutine reads or writes. */
function isConnSetter({ entry: { func }, location: { root } }: Occurrence): boolean {
  const conn = libraryType("net.Conn");
  return (
    root.kind === "type" &&
    shortName(func).endsWith("Deadline") &&
    findMethod(conn, shortName(func)) !== undefined &&
    satisfies(pointerTo(root.type), conn).holds === true
  );
}

/** `setter` stores a constant in what `tester` looks at to leave its loop. */
function isStopFlag({ access: { site: setter } }: Occurrence, { access: { site: tester } }: Occurrence): boolean {
  const { instr } = tester;
  const { loop } = instr.block;
  if (setter.instr.op !== "store" || setter.instr.value.op !== "constant" || instr.op !== "load" || !loop) return false;
  const leaves = (block: Block): boolean =>
    block === loop.exit || block.successors[0] === loop.exit || block.instrs.at(-1)?.op === "return";
  return usersOf(instr).some((user) => user.op === "branch" && user.block.successors.some(leaves));
}

/** The value that is read is a way to stop something: a cancel function, a channel that is closed, or a `Closer`. */
function isUsedToStop({ behaviours: { origins } }: Summaries, { access: { site } }: Occurrence): boolean {
  return site.instr.block.func.instrs.some((instr) => {
    if (instr.op !== "call") return false;
    const { callee, receiver, args } = instr;
    const isCancel =
      callee.kind === "value" &&
      (libraryName(callee.value.type) === "context.CancelFunc" || formatType(callee.value.type) === "func()");
    const isClose =
      "method" in callee && /^(?:Close|Shutdown|Stop)$/.test(callee.method.name) && callee.method.pkg.library;
    const subject = isCancel ? callee.value : isClose ? receiver : calleeName(instr) === "close" ? args[0] : undefined;
    const held = subject && origins.code.resolve(subject);
    return held?.op === "load" && origins.ofPlace(held.place, held) === site.path;
  });
}

/** Whether a `Once` or a flag stands before the `go` statement. */
function isStartedOnce(summaries: Summaries, { access, location }: Occurrence): boolean {
  const { ordering } = summaries;
  // A value that starts its goroutine once does not keep other values from filling the package's variable.
  const isPerValue = location.root.kind === "global" && fillsOnce(summaries, access) && access.locks.held.length === 0;
  const isOfValue = (object: unknown): boolean => typeof object === "object" && object !== null && "field" in object;
  return (
    ordering
      .flagsBefore(access)
      .some(
        ({ role, object }) =>
          role === "finds-unset" && !(isPerValue && (isOfValue(object) || object === location.root)),
      ) ||
    chainOf(access).some(({ via }) => via?.invocation.locks.held.some(({ call }) => effectOf(call).runs === "at-once"))
  );
}

/** A function that looks a key up in a package-level map, stores what it lacks, and returns the value. */
function fillsCache({ behaviours: { origins } }: Summaries, { access: { site, depth } }: Occurrence): boolean {
  const { instr, path } = site;
  const { instrs, info } = instr.block.func;
  const result = info?.results[0]?.type;
  const isLookup = (other: Instr): boolean =>
    other.op === "lookup" && other.id < instr.id && origins.ofValue(other.map) === path.parent;
  return (
    instr.op === "mapStore" &&
    depth <= 1 &&
    result !== undefined &&
    result !== ERROR &&
    identical(instr.value.type, result) &&
    instrs.some(isLookup)
  );
}

/** A method that changes its value atomically is meant for several goroutines, and so may not fill in a default. */
function setsDefaultBesideAtomics(summaries: Summaries, { access, location }: Occurrence): boolean {
  const { sharing, behaviours } = summaries;
  const { instr, path } = access.site;
  const usesAtomics = instr.block.func.instrs.some((other) => {
    const target =
      other.op === "call" && (effectOf(other).atomic ?? "Load") !== "Load"
        ? behaviours.origins.ofValue(other.receiver ?? other.args[0] ?? other)
        : undefined;
    return target !== undefined && sharing.anchorOf(target) === sharing.anchorOf(path);
  });
  const isOnlyWrite = summaries
    .byLocation()
    .get(location)
    ?.every((other) => !isWrite(other.access.site) || other.access.site === access.site);
  return usesAtomics && isOnlyWrite === true && access.locks.held.length === 0 && fillsOnce(summaries, access);
}

/** A method of a type that goroutines share fills a package-level variable on first use, and returns it. */
function fillsFromSharedValue(summaries: Summaries, { access, entry }: Occurrence): boolean {
  const { instr } = access.site;
  return (
    instr.op === "store" &&
    instr.block.func === entry.func &&
    summaries.sharing.isShared(ownTypeOf(entry.func.info?.receiver?.type)) &&
    entry.func.info?.results.some(({ type }) => identical(type, instr.place.type)) === true &&
    fillsOnce(summaries, access)
  );
}

/** A `Once` sets it, and a method that does not go through that `Once` asks whether it is set yet. */
function peeksPastOnce(write: Occurrence, { access: { site, locks, depth } }: Occurrence): boolean {
  const isTest = (user: Instr): boolean =>
    user.op === "binary" && nilTest({ condition: user, holds: true }) !== undefined;
  return (
    write.location.root.kind === "type" &&
    write.access.locks.held.length === 1 &&
    isUnderOnce(write.access) &&
    !(write.access.site.instr.op === "store" && write.access.site.instr.value.op === "zero") &&
    locks.held.length + depth === 0 &&
    usersOf(site.instr).some(isTest)
  );
}
