// Races between a function and the goroutines that it starts, and among those, on what is certainly the same memory.
import {
  alwaysRuns,
  calleeName,
  canFollow,
  groupBy,
  guardsOf,
  mayFollow,
  nilTest,
  withClosures,
  type Func,
  type Instr,
} from "../../../flow/index.js";
import { contains, ERROR } from "../../../go/index.js";
import { MAX_ACCESSES } from "../../../limits.js";
import type { Race } from "../../results/race.js";
import { ADDRESS, makes, type AccessPath } from "../../summaries/access-path.js";
import { leavesLockingToCaller } from "../../summaries/conventions.js";
import { answers, type SyncOperation } from "../../summaries/events.js";
import { isSameClass, type Lock } from "../../summaries/lockset.js";
import { hasKnownGoroutine, isNearItsRoot } from "../../summaries/occurrences.js";
import { conflicts, isWrite, type Site } from "../../summaries/sites.js";
import type { Summaries } from "../../summaries/summaries.js";
import { chainOf, instrOf, type SummaryAccess } from "../../summaries/summary-access.js";
import { mayBeKeptApart } from "./kept-apart.js";
import { hasPassedFirstFill, isFilledBeforeStart } from "./publication.js";
import { raceBetween } from "./sides.js";

export function forkRaces(summaries: Summaries): Race[] {
  const { behaviours, ordering, accesses, code } = summaries;
  const races: Race[] = [];
  const reported = new Set<Site>();

  function isRacy(started: SummaryAccess, other: SummaryAccess): boolean {
    const [start, next] = [instrOf(started), instrOf(other)];
    if (!conflicts(started.site, other.site) || summaries.shareLock(started, other)) return false;
    if (isFilledBeforeStart(summaries, started) || isFilledBeforeStart(summaries, other)) return false;
    if (!other.thread && started.locks.held.length > 0 && mayBeCalledLocked(summaries, start.block.func, other))
      return false;
    // A `go` that a loop reaches only in some state may wait for that state to come again.
    if (
      start === next &&
      guardsOf(start).some(
        ({ branch }) =>
          branch.block.loop === start.block.loop && branch.block !== start.block.loop?.head && isOnState(branch),
      )
    )
      return false;
    // Two of one call were compared inside the callee, unless a loop makes the call again.
    if (
      !mayFollow(start, next) ||
      (makes(next, started.path.root) && start === next) ||
      (start.block.loop && !canFollow(start, next, (instr) => makes(instr, started.path.root)))
    )
      return false;
    // A function that is given work to run in goroutines may wait for them itself.
    const isThroughWrapper = start.op === "call" && start.mode === "call" && started.via?.invocation === started.thread;
    const between = ordering
      .operationsIn(start.block.func)
      .filter(
        ({ at, operation: { role } }) =>
          (role === "waits" || role === "delivered") &&
          (at === next || (at === start && isThroughWrapper) || (mayFollow(start, at) && mayFollow(at, next))),
      );
    const inside = (access: SummaryAccess): SummaryAccess | undefined => access.via?.inner;
    const waitsOf = (access: SummaryAccess | undefined): SyncOperation[] =>
      access ? ordering.contextOf(access).before : [];
    // What was waited for before the goroutine began was another goroutine.
    const isAwaited =
      ordering.mayTell(
        started,
        withRelayed(summaries, start.block.func, [
          ...between.map(({ operation }) => operation),
          ...waitsOf(inside(other)),
        ]),
        other,
      ) ||
      ordering.mayHaveTold(other, started) ||
      ordering.mayHaveTold(started, other) ||
      ordering.mayTell(other, waitsOf(inside(started)), started);
    // Only the machine can tell whether a timer that is stopped has fired.
    const isTimer =
      calleeName(start) === "time.AfterFunc" &&
      start.block.func.instrs.some((instr) => calleeName(instr) === "time.Timer.Stop");
    return (
      !isAwaited &&
      !isTimer &&
      !isSentOn(summaries, other, started) &&
      !hasPassedLockedFill(summaries, started, other) &&
      !hasPassedLockedFill(summaries, other, started) &&
      !waitsForUnlock(summaries, started, other) &&
      !mayBeKeptApart(summaries, inside(started) ?? started, other)
    );
  }

  for (const func of behaviours.targets.funcs) {
    if (!code.isReviewed(func) || !ordering.startsGoroutines(func)) continue;
    const isHere = ({ root }: AccessPath): boolean =>
      "variable" in root
        ? root.kind === "global" || (root.variable.owner !== undefined && contains(root.variable.owner, func.node))
        : root.kind === "fresh" && contains(root.instr.block.func.node, func.node);
    const byPath = groupBy(
      accesses
        .within(func)
        .filter(
          (access) =>
            !access.path.isOneOfMany && isHere(access.path) && isNearItsRoot(access) && hasKnownGoroutine(access),
        ),
      ({ path }) => path,
    );
    for (const [path, all] of byPath) {
      const started = all.filter((access) => isCertainlyStarted(access) && !reported.has(access.site));
      const group =
        started.length > 0 && all.some(({ site }) => isWrite(site))
          ? all.filter((access) => !access.thread || isCertainlyStarted(access))
          : [];
      for (const access of group.length > 0 ? started.slice(0, MAX_ACCESSES) : []) {
        const other = group.find((each) => isRacy(access, each));
        if (!other || reported.has(access.site)) continue;
        reported.add(access.site);
        const location = summaries.sharing.locationOf(path) ?? path;
        races.push(raceBetween({ access, location }, { access: other, location }));
      }
    }
  }
  return races;
}

const hasPassedLockedFill = (summaries: Summaries, read: SummaryAccess, fill: SummaryAccess): boolean =>
  fill.locks.held.length > 0 && hasPassedFirstFill(summaries, read, fill);

/** With `go func() { wg.Wait(); close(done) }()`, a wait for `done` is a wait for the group too. */
function withRelayed({ ordering }: Summaries, func: Func, waits: readonly SyncOperation[]): SyncOperation[] {
  const relayed = withClosures(func).flatMap((relay) =>
    (relay === func ? [] : ordering.operationsIn(relay)).flatMap(({ at, operation }) =>
      operation.role === "closes" && waits.some((wait) => answers(operation, wait))
        ? ordering.contextAt(at).before.filter(({ role, type }) => role === "waits" && type === "sync.WaitGroup")
        : [],
    ),
  );
  return [...waits, ...relayed];
}

/** The starter goes on to send the value itself, and the goroutine first waits for a message, which may come of that. */
function isSentOn({ ordering, sharing, behaviours }: Summaries, write: SummaryAccess, started: SummaryAccess): boolean {
  const { instr, path } = write.site;
  const value = sharing.anchorOf(path)?.then(ADDRESS);
  return (
    started.via !== undefined &&
    ordering.contextOf(started.via.inner).before.some(({ role }) => role === "waits") &&
    instr.block.func.instrs.some(
      (send) =>
        send.op === "send" &&
        value !== undefined &&
        behaviours.origins.ofValue(send.value) === value &&
        mayFollow(instr, send),
    )
  );
}

/** A helper's callers may hold the lock that its goroutine takes. The search for unguarded uses sees those. */
const mayBeCalledLocked = ({ entries }: Summaries, func: Func, { path }: SummaryAccess): boolean =>
  leavesLockingToCaller(func) ||
  (path.root.kind !== "fresh" && path.root.kind !== "cell" && !entries.some((entry) => entry.func === func));

/** The goroutine first takes the lock that its starter holds from the `go` statement until after `other`. */
function waitsForUnlock({ behaviours }: Summaries, started: SummaryAccess, other: SummaryAccess): boolean {
  const held = other.thread ? [] : (started.thread?.locks.held ?? []);
  const throughout = held.filter(({ call }) => other.locks.held.some((lock) => lock.call === call));
  return chainOf(started).some((link) => {
    const here = instrOf(link);
    const isEarlier = (lock: Lock): boolean =>
      lock.call.id < here.id && throughout.some((own) => isSameClass(own, lock));
    return (
      !link.thread && [...behaviours.of(here.block.func).locksAt.values()].some((locks) => locks.held.some(isEarlier))
    );
  });
}

/** A callee may start its goroutine only in some state, unless it is the constructor of the goroutine's value. */
function isCertainlyStarted({ thread, via, path }: SummaryAccess): boolean {
  if (thread?.spawns !== "goroutine" || !via || via.invocation.isPossible) return false;
  const isConstructor = path.root.kind === "fresh" && via.inner.path.root.kind === "fresh";
  return (
    via.invocation === thread || (via.inner.via?.invocation === thread && (isConstructor || alwaysRuns(thread.call)))
  );
}

/** Whether a branch depends on anything but an error. */
const isOnState = (branch: Instr): boolean =>
  branch.op === "branch" && nilTest({ condition: branch.condition, holds: true })?.value.type !== ERROR;
