// Deadlocks on mutexes alone, with no caller: a lock taken twice, a read lock taken twice, and two locks in both orders.
import { groupBy, shortName, usersOf, type Func, type Instr } from "../../../flow/index.js";
import { isExported } from "../../../go/index.js";
import type { Hang, Party, TakenLock } from "../../results/hang.js";
import { POINTEE } from "../../summaries/access-path.js";
import { Behaviours, type Invocation } from "../../summaries/behaviour.js";
import { leavesLockingToCaller } from "../../summaries/conventions.js";
import { classOf, isSameClass, type Lock } from "../../summaries/lockset.js";
import { isOwned } from "../../summaries/origins.js";
import { isInternal } from "../../summaries/roots.js";
import type { Summaries } from "../../summaries/summaries.js";
import { acquisitionsOf, type Acquisition, type Nesting } from "./lock-acquisitions.js";
import { handsOver } from "./lock-hand-over.js";
import { areApart, isSameMutex, leadsBack } from "./lock-identity.js";
import { mutexOperationOf } from "./mutex-operations.js";

export function lockHangs(summaries: Summaries): Hang[] {
  const { all, nestings, possible, inCallbacks } = acquisitionsOf(summaries);
  // What has waited for something first may have waited for the other party to finish.
  const isAfterWait = ({ outer }: Nesting): boolean =>
    outer.call.block.loop === undefined &&
    summaries.ordering.contextAt(outer.call).before.some(({ role }) => role === "waits");
  const writers = new Map<unknown, Acquisition>(
    all.flatMap((inner) => (inner.shared ? [] : [[inner.path.holder ?? inner.path.root, inner] as const])),
  );
  return [
    ...[
      ...[...nestings, ...inCallbacks].filter(isSameMutex),
      ...[...nestings, ...possible].filter((each) => leadsBack(summaries, each)),
    ]
      .filter(({ outer }) => !mayBeSignal(summaries, outer))
      .flatMap((nesting) => takenTwice(nesting, writers.get(classOf(nesting.outer)))),
    ...inversions(
      summaries,
      nestings.filter((nesting) => !isSameMutex(nesting) && !isAfterWait(nesting)),
    ).filter(
      ({ parties }) => !summaries.areInOneLoop(parties.map(({ instr, calls }) => (calls[0] ?? instr).block.func)),
    ),
  ];
}

/** A second `Lock` may be a wait for another goroutine, which this function has given the `Unlock` to. */
function mayBeSignal(summaries: Summaries, lock: Lock): boolean {
  const { func } = lock.call.block;
  const { behaviours } = summaries;
  const releases = (other: Func): boolean => behaviours.of(other).net.released.some((each) => isSameClass(each, lock));
  // One that never returns has no net effect, so what it does first must tell.
  const beginsByReleasing = ({ func: body, bindings }: Invocation): boolean => {
    const first = body.instrs.find((instr) => mutexOperationOf(instr));
    const mutex = first?.op === "call" && first.receiver && behaviours.origins.ofValue(first.receiver)?.then(POINTEE);
    return Boolean(mutex && !mutexOperationOf(first)?.acquires && Behaviours.translate(mutex, bindings) === lock.path);
  };
  const isDeferred = (user: Instr): boolean => user.op === "call" && user.mode === "defer";
  return (
    handsOver(summaries, func, lock.path) ||
    behaviours.of(func).invocations.some((each) => each.spawns && (releases(each.func) || beginsByReleasing(each))) ||
    func.instrs.some((instr) => instr.op === "closure" && releases(instr.func) && !usersOf(instr).every(isDeferred))
  );
}

const taken = ({ call, shared }: Lock): TakenLock => ({ instr: call, calls: [], shared });

const partyOf = ({ instr, calls, shared }: Acquisition, locks: TakenLock[]): Party => ({
  instr,
  calls: [...calls],
  spawn: undefined,
  needs: { kind: "lock", shared },
  locks,
  waitsFor: undefined,
  blockedBy: undefined,
});

const hangOf = (parties: Hang["parties"], objects: unknown[]): Hang => ({
  kind: "deadlock",
  parties,
  departures: [],
  abandoned: undefined,
  objects,
});

function takenTwice({ outer, inner }: Nesting, writer: Acquisition | undefined): Hang[] {
  const held = taken(outer);
  const party = partyOf(inner, [held]);
  const objects = [inner.calls[0] ?? inner.instr];
  if (!outer.shared || !inner.shared)
    return [hangOf([Object.assign(party, { waitsFor: party, blockedBy: held })], objects)];
  if (!writer) return [];
  party.waitsFor = { ...partyOf({ ...writer, calls: [] }, []), waitsFor: party, blockedBy: held };
  return [hangOf([party, party.waitsFor], objects)];
}

function inversions(summaries: Summaries, nestings: readonly Nesting[]): Hang[] {
  const classOfInner = ({ inner }: Nesting): unknown => inner.path.holder ?? inner.path.root;
  const byOuter = groupBy(
    nestings.filter(({ outer }) => !isOwned(outer.path)),
    ({ outer }) => classOf(outer),
  );
  const hangs: Hang[] = [];
  const reported = new Map<unknown, Set<unknown>>();
  for (const [first, own] of byOuter) {
    for (const one of own) {
      const second = classOfInner(one);
      if (reported.get(first)?.has(second) ?? reported.get(second)?.has(first)) continue;
      const other =
        first === second
          ? isUnordered(one) && heldByCallers(summaries, one).length === 0
            ? one
            : undefined
          : byOuter.get(second)?.find((each) => classOfInner(each) === first && closesCycle(summaries, one, each));
      if (!other) continue;
      reported.set(first, (reported.get(first) ?? new Set()).add(second));
      const [mine, theirs] = [taken(one.outer), taken(other.outer)];
      const party = partyOf(one.inner, [mine]);
      const opposite = { ...partyOf(other.inner, [theirs]), waitsFor: party, blockedBy: mine };
      hangs.push(
        hangOf(
          [Object.assign(party, { waitsFor: opposite, blockedBy: theirs }), opposite],
          [one.inner.instr, other.inner.instr],
        ),
      );
    }
  }
  return hangs;
}

/** The locks that every caller at hand holds when it calls the function which takes the two. */
function heldByCallers(summaries: Summaries, { outer }: Nesting): readonly Lock[] {
  const uses = summaries.invocationsOf().get(outer.call.block.func) ?? [];
  const [first = [], ...others] = uses.map(({ locks, spawns }) => (spawns ? [] : locks.held));
  return first.filter((lock) => others.every((held) => held.some((other) => isSameClass(lock, other))));
}

function closesCycle(summaries: Summaries, one: Nesting, other: Nesting): boolean {
  const gates = (nesting: Nesting): Lock[] => [
    ...nesting.inner.locks.held.filter((lock) => lock !== nesting.outer),
    ...heldByCallers(summaries, nesting),
  ];
  const hasGate = gates(one).some((mine) =>
    gates(other).some((theirs) => isSameClass(mine, theirs) && !(mine.shared && theirs.shared)),
  );
  const excludes = (a: { shared: boolean }, b: { shared: boolean }): boolean => !a.shared || !b.shared;
  return (
    !hasGate &&
    !areApart(one.outer.path, other.inner.path) &&
    !areApart(other.outer.path, one.inner.path) &&
    excludes(one.outer, other.inner) &&
    excludes(other.outer, one.inner) &&
    areRelated(one) &&
    areRelated(other)
  );
}

/** Whether the two locks belong together, so that both orders are about the same two mutexes. */
const areRelated = ({ outer, inner }: Nesting): boolean =>
  outer.path.root === inner.path.root || outer.path.root.kind === "global" || inner.path.root.kind === "global";

/** A function that locks two of its arguments, of one type, as they come. A call with the two swapped is its opposite. */
function isUnordered({ outer, inner }: Nesting): boolean {
  const { func } = outer.call.block;
  const [a, b] = [outer.path.root, inner.path.root];
  if (a.kind !== "parameter" || b.kind !== "parameter" || a === b || outer.path.length > 1 || inner.path.length > 1)
    return false;
  const isOrdered = func.instrs.some(
    (instr) =>
      (instr.op === "store" && instr.place.kind === "variable" && instr.place.variable.type.kind === "pointer") ||
      (instr.op === "binary" &&
        instr.id < outer.call.id &&
        ["<", ">"].includes(instr.operator) &&
        instr.right.op !== "constant"),
  );
  const isApi = isExported(shortName(func)) && !leavesLockingToCaller(func) && !isInternal(func);
  return isApi && !isOrdered && inner.locks.held.length === 1 && !(outer.shared && inner.shared);
}
