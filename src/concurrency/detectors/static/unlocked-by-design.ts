// Signs that a use does without the lock on purpose, by an order that its callers keep.
import { guardsOf, type Func } from "../../../flow/index.js";
import type { NamedType } from "../../../go/index.js";
import { MAX_BLAMED_CALLS } from "../../../limits.js";
import { oncePer } from "../../../remember.js";
import type { AccessPath } from "../../summaries/access-path.js";
import type { Invocation } from "../../summaries/behaviour.js";
import { promisesConcurrency, saysItIsGuarded } from "../../summaries/conventions.js";
import { hasEventLoop } from "../../summaries/event-loops.js";
import { isSameClass, type Lock } from "../../summaries/lockset.js";
import { contextOf, homeOf, isAccountable, isConcurrent, type Occurrence } from "../../summaries/occurrences.js";
import { isOwned } from "../../summaries/origins.js";
import { isInternal } from "../../summaries/roots.js";
import { ownTypeOf } from "../../summaries/sharing.js";
import { isAtomic, isWrite, type Site } from "../../summaries/sites.js";
import type { Summaries } from "../../summaries/summaries.js";
import { chainOf, instrOf } from "../../summaries/summary-access.js";
import type { InferredGuard } from "./guard-inference.js";
import { reliesOnBeingSet } from "./publication.js";
import { takesLock } from "./set-up.js";

export const isUnlockedByDesign = (summaries: Summaries, bare: Occurrence, guard: InferredGuard): boolean =>
  mayHaveOwnProtocol(summaries, bare, guard) ||
  isOnlyWriter(bare, summaries.byLocation().get(bare.location) ?? []) ||
  (takesNoPart(summaries, bare) && (isOfOneOwner(summaries, bare, guard) || followsStart(summaries, bare, guard))) ||
  isTearDown(summaries, bare) ||
  locksBySetting(summaries, bare, guard) ||
  isOwnWitness(bare, guard) ||
  isStartBeforeStop(bare, guard) ||
  saysItIsGuarded(bare.access.site.instr.node);

/** Signs that the entry point's callers keep to rules which we cannot see. */
function mayHaveOwnProtocol(
  summaries: Summaries,
  { entry: { func }, access, location }: Occurrence,
  guard: InferredGuard,
): boolean {
  const isMethodOfAnchor = location.root.kind === "type" && ownTypeOf(func.info?.receiver?.type) === location.root.type;
  // A method that is only ever called under the lock would deadlock if it took it.
  const isOffered =
    isMethodOfAnchor && (takesLock(summaries, func) || summaries.assumed.has(func) || isWrite(access.site));
  if (!access.thread && !isOffered && isOnlyCalledUnder(summaries, guard.lock, func, access.path)) return true;
  // Another value's lock, or the few callers of an internal package, may keep them apart. One or two witnesses do not
  // outweigh that.
  const holdsOther = access.locks.held.some((lock) => lock.path.lastField?.owner !== guard.lock.path.lastField?.owner);
  return (holdsOther || (!access.thread && isInternal(func))) && guard.holders <= 2;
}

/** A goroutine that makes every change itself needs the lock only to make them. */
function isOnlyWriter(bare: Occurrence, all: readonly Occurrence[]): boolean {
  const { thread, site } = bare.access;
  if (thread?.spawns !== "goroutine" || isWrite(site) || thread.call.block.loop || !hasEventLoop(thread.func))
    return false;
  const writes = all.filter(({ access }) => isWrite(access.site));
  const own = writes.filter((write) => contextOf(write) === thread.func);
  const isReached = (func: Func): boolean =>
    own.some(({ access }) => chainOf(access).some((link) => instrOf(link).block.func === func));
  return writes.every((write) => own.includes(write) || (!write.access.thread && isReached(write.entry.func)));
}

/** All that speaks for the lock is that this very method is also called under it, which may be by chance. */
const isOwnWitness = (bare: Occurrence, { uses }: InferredGuard): boolean =>
  !bare.access.thread &&
  uses.every(({ occurrence }) =>
    chainOf(occurrence.access).some(
      (link) => instrOf(link).block.func === bare.entry.func && link.locks.held.length === 0,
    ),
  );

/** The lock is held only to clear the field at the end, and this is the call that sets it at the beginning. */
function isStartBeforeStop({ access: { site, thread } }: Occurrence, { uses }: InferredGuard): boolean {
  const writes = uses.map(({ occurrence }) => occurrence.access.site).filter(isWrite);
  return (
    !thread &&
    site.instr.op === "store" &&
    !clears(site) &&
    writes.length > 0 &&
    writes.every(clears) &&
    new Set(uses.map(({ occurrence }) => homeOf(occurrence))).size === 1
  );
}

/** A call that has first waited for the value's goroutines to end expects to be alone with it. */
const isTearDown = ({ ordering }: Summaries, bare: Occurrence): boolean =>
  !isConcurrent(bare) &&
  ordering
    .contextOf(bare.access)
    .before.some(({ role, type, object }) => role === "waits" && type === "sync.WaitGroup" && object !== undefined);

/** A call from outside that takes no lock anywhere, and of which nobody says that it runs beside others. */
const takesNoPart = (summaries: Summaries, bare: Occurrence): boolean =>
  !isConcurrent(bare) &&
  !summaries.assumed.has(bare.entry.func) &&
  !promisesConcurrency(bare.entry.func.node) &&
  !takesLock(summaries, bare.entry.func);

/** The type changes under no lock as a habit, so most of its methods are for one goroutine, and the lock is for a few. */
function isOfOneOwner(summaries: Summaries, bare: Occurrence, { uses }: InferredGuard): boolean {
  const { root } = bare.location;
  const changers = root.kind === "type" ? changersByType(summaries).get(root.type) : undefined;
  if (!changers || (root.kind === "type" && root.type.decl && promisesConcurrency(root.type.decl))) return false;
  const others = changers.unlocked.size - Number(changers.unlocked.has(homeOf(bare)));
  const isChangedInBackground = uses.some(
    ({ occurrence }) => isConcurrent(occurrence) && isWrite(occurrence.access.site),
  );
  return others > 1 && others * 2 >= changers.locked.size && !isChangedInBackground;
}

/** For each type, the functions in which calls from outside change it: under a lock, or in fields that no writer locks. */
const changersByType = oncePer(({ byLocation }: Summaries) => {
  const byType = new Map<NamedType, Record<"locked" | "unlocked", Set<Func>>>();
  for (const [{ root }, occurrences] of byLocation()) {
    if (root.kind !== "type") continue;
    const changers = byType.get(root.type) ?? { locked: new Set(), unlocked: new Set() };
    byType.set(root.type, changers);
    const writes = occurrences.filter(({ access }) => isWrite(access.site));
    const isKept = ({ access }: Occurrence): boolean => access.locks.held.length > 0 || isAtomic(access.site);
    const isFree = !writes.some(isKept);
    for (const each of writes.filter((write) => !write.access.thread && isAccountable(write)))
      if (isFree || isKept(each)) changers[isFree ? "unlocked" : "locked"].add(homeOf(each));
  }
  return byType;
});

/** It uses a field that is nil until the call which starts the value's goroutines, so it is of no use before that. */
function followsStart(
  summaries: Summaries,
  { access: { site }, location }: Occurrence,
  { uses }: InferredGuard,
): boolean {
  const sets = uses.filter(({ occurrence }) => isWrite(occurrence.access.site) && !clears(occurrence.access.site));
  const setters = new Set(sets.map(({ occurrence }) => homeOf(occurrence)));
  return (
    location.step?.kind === "field" &&
    reliesOnBeingSet(site.instr) &&
    setters.size === 1 &&
    summaries.valuesOf(location.step).every((value) => value.op === "zero" || setters.has(value.block.func)) &&
    sets.every(({ occurrence: { access, entry } }) => !access.thread && summaries.ordering.startsGoroutines(entry.func))
  );
}

const clears = ({ instr }: Site): boolean => instr.op === "store" && instr.value.op === "zero";

/** Whether all the calls in the package hold the lock, or their callers do, or they pass a value of their own. */
function isOnlyCalledUnder(
  summaries: Summaries,
  wanted: Lock,
  func: Func,
  path: AccessPath | undefined,
  depth = 0,
): boolean {
  const calls = summaries.invocationsOf().get(func) ?? [];
  const isSheltered = ({ locks, bindings, spawns, call }: Invocation): boolean => {
    const given = path?.root.kind === "parameter" ? bindings.get(path.root.variable) : undefined;
    return (
      locks.held.some((lock) => isSameClass(lock, wanted)) ||
      (given !== undefined && isOwned(given)) ||
      (!spawns &&
        depth < MAX_BLAMED_CALLS &&
        isOnlyCalledUnder(summaries, wanted, call.block.func, undefined, depth + 1))
    );
  };
  return calls.length > 0 && calls.every(isSheltered);
}

/** It takes the lock where a setting is on, and does without it where that is off. */
function locksBySetting(
  { behaviours, byLocation, sharing }: Summaries,
  { access: { site } }: Occurrence,
  { lock }: InferredGuard,
): boolean {
  const takes = [...behaviours.of(site.instr.block.func).locksAt.values()].flatMap(({ held }) =>
    held.filter((each) => isSameClass(each, lock)),
  );
  return guardsOf(site.instr).some(({ branch, holds, condition }) => {
    const path = condition.op === "load" ? behaviours.origins.ofPlace(condition.place, condition) : undefined;
    const location = path && sharing.locationOf(path);
    const isState = (location && byLocation().get(location))?.some(({ access }) => access.locks.held.length > 0);
    return (
      path?.step?.kind === "field" &&
      !isState &&
      takes.some(({ call }) => guardsOf(call).some((other) => other.branch === branch && other.holds !== holds))
    );
  });
}
