// Finds the accesses that break the discipline which the other uses of a location keep: a mutex, or atomics.
import { effectOf, loadedVariable, shortName, type Func, type Instr } from "../../../flow/index.js";
import { contains, coreType, type NamedType } from "../../../go/index.js";
import type { Side, Unguarded } from "../../results/race.js";
import { ELEMENT, ENTRY, type AccessPath } from "../../summaries/access-path.js";
import { leavesLockingToCaller } from "../../summaries/conventions.js";
import { classOf, isSameClass, NO_LOCKS, type Lock } from "../../summaries/lockset.js";
import {
  contextOf,
  homeOf,
  isAccountable,
  isConcurrent,
  isPerRequest,
  type Occurrence,
} from "../../summaries/occurrences.js";
import type { EntryFunc } from "../../summaries/roots.js";
import { ownTypeOf } from "../../summaries/sharing.js";
import { conflicts, isAtomic, isWrite, type Site } from "../../summaries/sites.js";
import type { Summaries } from "../../summaries/summaries.js";
import type { SummaryAccess } from "../../summaries/summary-access.js";
import { GuardInference, ownerOfLock, type InferredGuard } from "./guard-inference.js";
import { areOfOneStart, mayBeApart } from "./kept-apart.js";
import { fillsOnce, hasPassedFirstFill, isBuiltAnew, isUnderOnce, readsPublished } from "./publication.js";
import { isPartOfStart, isSetUp, mayBeAtFault } from "./set-up.js";
import { keyOfLocation, sideOf } from "./sides.js";
import { isUnlockedByDesign } from "./unlocked-by-design.js";

export function unguardedUses(summaries: Summaries): Unguarded[] {
  const detector = new GuardDetector(summaries);
  return [
    ...[...summaries.byLocation()].flatMap(([location, occurrences]) => detector.check(location, occurrences)),
    ...summaries.entries.flatMap((entry) => detector.handedOutBy(entry)),
  ];
}

interface Pair {
  bare: Occurrence;
  example: Occurrence;
  lock: Lock | undefined;
}

class GuardDetector {
  private readonly guards: GuardInference;
  /** Locks that are held from one call to the next, as a transaction's are. Any entry point may be under one. */
  private readonly lentLocks: Set<unknown>;

  constructor(private readonly summaries: Summaries) {
    this.guards = new GuardInference(summaries);
    this.lentLocks = new Set(
      summaries.entries.flatMap(({ func, kind }) =>
        kind === "api" && !/^R?Unlock$/.test(shortName(func))
          ? summaries.behaviours.of(func).net.released.map(classOf)
          : [],
      ),
    );
  }

  check(location: AccessPath, occurrences: readonly Occurrence[]): Unguarded[] {
    const { summaries } = this;
    const atomics = occurrences.filter(({ access }) => isAtomic(access.site));
    if (atomics.length === 0 && occurrences.every(({ access }) => access.locks.held.length === 0)) return [];
    const suspects = occurrences.filter(
      (each) =>
        (isAccountable(each) || this.locksForItself(each)) &&
        mayBeAtFault(summaries, each) &&
        !fillsUnderOnce(each.access) &&
        !(each.access.locks.held.length > 0 && !each.access.thread && isPartOfStart(summaries, each)),
    );
    if (atomics.length > 0) return this.report("not-atomic", location, this.besideAtomics(suspects, atomics));
    const underReadLock = this.underReadLock(suspects, occurrences);
    if (underReadLock.length > 0) return this.report("read-lock", location, underReadLock);
    const guard = this.guards.guardOf(location, occurrences);
    return guard && !this.lentLocks.has(classOf(guard.lock))
      ? this.report("no-lock", location, this.withoutLock(suspects, guard))
      : [];
  }

  /** An exported function that returns a map or slice whose contents others change under a lock. */
  handedOutBy(entry: EntryFunc): Unguarded[] {
    const { behaviours, sharing } = this.summaries;
    const returns =
      entry.kind === "api" || entry.kind === "uncalled"
        ? entry.func.instrs.filter((instr) => instr.op === "return")
        : [];
    return returns.flatMap((instr) =>
      instr.values.flatMap((value) => {
        const { kind } = coreType(value.type);
        const held = kind === "map" || kind === "slice" ? behaviours.origins.ofValue(value) : undefined;
        const path =
          held?.step?.kind === "field" && held.root.kind === "parameter"
            ? held.then(kind === "map" ? ENTRY : ELEMENT)
            : undefined;
        const location = path && sharing.locationOf(path);
        const changes = (location && this.summaries.byLocation().get(location))?.filter(
          (other) =>
            isWrite(other.access.site) &&
            other.entry !== entry &&
            (entry.kind === "api" || other.entry.kind === "uncalled"),
        );
        const example = this.guards
          .guardedAmong(changes ?? [])
          .find(
            ({ occurrence }) =>
              !fillsOnce(this.summaries, occurrence.access) && !isBuiltAnew(this.summaries, occurrence.access.site),
          );
        if (!path || !location || !example) return [];
        const site: Site = { instr, kind: "read", path };
        const access = { site, path, locks: NO_LOCKS, via: undefined, thread: undefined, depth: 0 };
        return this.report("handed-out", location, [
          { bare: { entry, access, location }, example: example.occurrence, lock: example.lock },
        ]);
      }),
    );
  }

  private besideAtomics(suspects: readonly Occurrence[], atomics: readonly Occurrence[]): Pair[] {
    return suspects.filter(isAccountable).flatMap((bare) => {
      // Atomics that another type applies to a value of its own say nothing about the values that stand elsewhere.
      const isAlike = ({ access }: Occurrence): boolean =>
        passesThrough(bare, this.summaries.sharing.anchorOf(access.site.path)?.lastField?.owner);
      const example = isGuessForSwap(bare, atomics)
        ? undefined
        : atomics.find((other) => isAlike(other) && this.isRacy(bare, other));
      return example ? [{ bare, example, lock: undefined }] : [];
    });
  }

  private underReadLock(suspects: readonly Occurrence[], all: readonly Occurrence[]): Pair[] {
    const writes = suspects.filter(
      ({ access: { site, locks, path, thread } }) =>
        isWrite(site) && locks.held.every(({ shared }) => shared) && !path.isOneOfMany && !thread,
    );
    const guarded = writes.length > 0 ? this.guards.guardedAmong(all) : [];
    return this.guards.guardedAmong(writes).flatMap(({ occurrence: bare, lock }) => {
      const isForThis =
        (lock.call.block.func === homeOf(bare) && accumulates(bare.access.site)) ||
        guarded.some((other) => !other.lock.shared && isSameClass(other.lock, lock));
      return isForThis && !mayBeApart(this.summaries, bare.access, bare.access) ? [{ bare, example: bare, lock }] : [];
    });
  }

  private withoutLock(suspects: readonly Occurrence[], guard: InferredGuard): Pair[] {
    const bares = suspects.filter(
      (each) =>
        !each.access.locks.held.some((lock) => isSameClass(lock, guard.lock)) &&
        (isAccountable(each) || this.locksForItself(each, guard.lock)),
    );
    // Where most uses do without the lock, it is not what protects this location. The lock of a value that this one
    // only leads to takes a clear majority, and a goroutine that skips it.
    const breakers = new Set(bares.filter(({ access }) => !access.site.isPartOfWhole).map(homeOf)).size;
    const isOwn = guard.uses.some(({ occurrence: { access }, lock }) =>
      access.path.startsWith(ownerOfLock(lock) ?? access.path),
    );
    if (breakers > guard.holders + (isOwn ? 1 : -1)) return [];
    return bares.flatMap((bare) => {
      if (!isOwn && !isConcurrent(bare)) return [];
      if (isUnlockedByDesign(this.summaries, bare, guard)) return [];
      const match = guard.uses.find(
        ({ occurrence, lock }) =>
          this.isUnderSameOwner(lock, occurrence, bare) &&
          // Elements of two containers, each under its own lock, are likely to be different ones.
          (bare.access.locks.held.length === 0 || containerOf(bare) === containerOf(occurrence)) &&
          this.isRacy(bare, occurrence),
      );
      return match ? [{ bare, example: match.occurrence, lock: match.lock }] : [];
    });
  }

  /** A lock of a value around the anchor says nothing about values of that type which stand elsewhere. */
  private isUnderSameOwner(lock: Lock, guarded: Occurrence, bare: Occurrence): boolean {
    const anchor = this.summaries.sharing.anchorOf(guarded.access.path);
    const owner = lock.path.lastField?.owner;
    if (!anchor || lock.path.startsWith(anchor)) return true;
    return owner ? passesThrough(bare, owner) : bare.access.path.root.kind === "global";
  }

  /** A callback that takes a lock is not entered with it held, whoever calls it. */
  private locksForItself({ entry: { func, kind }, access }: Occurrence, wanted?: Lock): boolean {
    const { code, behaviours } = this.summaries;
    if (
      kind !== "unknown" ||
      leavesLockingToCaller(func) ||
      access.path.root.kind === "opaque" ||
      !code.isReviewed(func)
    )
      return false;
    return [...behaviours.of(func).locksAt.values()].some(({ held }) =>
      held.some((lock) => lock.isCertain && lock.path.root === access.path.root && isSameClass(lock, wanted ?? lock)),
    );
  }

  private isRacy(bare: Occurrence, other: Occurrence): boolean {
    const { summaries } = this;
    // A helper whose callers were not pasted may expect the lock, unless its peers are as uncalled and lock for themselves.
    if (bare.entry.kind === "uncalled" && !bare.access.thread && other.entry.kind !== "uncalled") return false;
    return (
      conflicts(bare.access.site, other.access.site) &&
      (!isSameRole(contextOf(bare), contextOf(other)) || isPerRequest(bare)) &&
      !summaries.shareLock(bare.access, other.access) &&
      (pollsAtomic(bare, other) || !mayBeApart(summaries, bare.access, other.access)) &&
      !hasPassedFirstFill(summaries, bare.access, other.access) &&
      !readsPublished(summaries, bare.access, other.access) &&
      !areOfOneStart(summaries, bare.access, other.access) &&
      !isSetUp(summaries, other)
    );
  }

  private report(kind: Unguarded["kind"], location: AccessPath, pairs: readonly Pair[]): Unguarded[] {
    const rank = ({
      bare: {
        access: { site },
      },
    }: Pair): number =>
      Number(isWrite(site)) +
      Number(!site.isPartOfWhole) * 2 +
      Number(this.summaries.code.isReviewed(site.instr.node)) * 4;
    const [first, ...rest] = pairs.toSorted((a, b) => rank(b) - rank(a));
    if (!first) return [];
    const side = ({ bare, example }: Pair): Side => sideOf(bare.access, example.access, bare.entry);
    const { bare, example, lock } = first;
    return [
      {
        kind,
        name: location.holder?.name ?? "",
        location: keyOfLocation(location),
        isContents: location.step !== undefined && location.step.kind !== "field",
        use: side(first),
        example: sideOf(example.access, bare.access, example.entry),
        lock: lock?.call,
        mutex: lock && classOf(lock),
        others: rest.map(side),
      },
    ];
  }
}

/** One function, or a method and the one that an embedding type declares in its place. */
function isSameRole(a: Func, b: Func): boolean {
  const [mine, theirs] = [a, b].map(({ info }) => ownTypeOf(info?.receiver?.type));
  return a === b || (shortName(a) === shortName(b) && (embeds(mine, theirs) || embeds(theirs, mine)));
}

const embeds = (outer: NamedType | undefined, inner: NamedType | undefined): boolean =>
  outer?.underlying.kind === "struct" &&
  outer.underlying.fields.some(({ embedded, type }) => embedded && inner !== undefined && ownTypeOf(type) === inner);

const passesThrough = ({ access }: Occurrence, owner: NamedType | undefined): boolean =>
  !owner || access.path.lastWhere((step) => step.kind === "field" && step.owner === owner) !== undefined;

const containerOf = ({ access }: Occurrence): unknown =>
  access.path.lastWhere((step) => step === ENTRY || step === ELEMENT)?.lastField;

/** `n++`, an `append` or a map's entry: what is plainly meant to add up over many calls. */
const accumulates = ({ instr }: Site): boolean =>
  instr.op !== "store" ||
  instr.value.op === "binary" ||
  instr.value.op === "call" ||
  loadedVariable(instr.value) !== undefined;

/** A plain read may be wrong without harm when a compare-and-swap goes on to check it. */
const isGuessForSwap = (bare: Occurrence, atomics: readonly Occurrence[]): boolean =>
  !isWrite(bare.access.site) &&
  atomics.some(
    (other) => homeOf(other) === homeOf(bare) && effectOf(other.access.site.instr).atomic === "CompareAndSwap",
  );

const fillsUnderOnce = (access: SummaryAccess): boolean =>
  isUnderOnce(access) && !access.thread && access.site.instr.op === "store" && access.site.instr.value.op !== "zero";

/** A goroutine whose loop goes on until an atomic changes expects that to happen while it runs. */
const pollsAtomic = ({ access: { thread, site } }: Occurrence, other: Occurrence): boolean =>
  thread !== undefined && isAtomic(other.access.site) && !isWrite(site) && isInLoopCondition(site.instr);

function isInLoopCondition({ block: { loop }, node }: Instr): boolean {
  return loop?.node.kind === "for" && loop.node.condition !== undefined && contains(loop.node.condition, node);
}
