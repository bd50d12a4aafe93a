// Which mutex guards a location, going by the locks that its uses hold.
import {
  calleeName,
  effectOf,
  groupBy,
  loadedVariable,
  outermost,
  shortName,
  type Instr,
  type InstrOf,
} from "../../../flow/index.js";
import { isExported, textOf, type NamedType } from "../../../go/index.js";
import type { AccessPath } from "../../summaries/access-path.js";
import { leavesLockingToCaller } from "../../summaries/conventions.js";
import { classOf, isSameClass, lockOperationOf, type Lock } from "../../summaries/lockset.js";
import { contextOf, homeOf, isAccountable, isConcurrent, type Occurrence } from "../../summaries/occurrences.js";
import { ownTypeOf } from "../../summaries/sharing.js";
import { isWrite, type Site } from "../../summaries/sites.js";
import type { Summaries } from "../../summaries/summaries.js";
import { chainOf, instrOf } from "../../summaries/summary-access.js";
import { fillsOnce } from "./publication.js";
import { isPartOfStart } from "./set-up.js";

export interface GuardedUse {
  occurrence: Occurrence;
  lock: Lock;
}

export interface InferredGuard {
  lock: Lock;
  /** The uses that hold it, the best witnesses first. */
  uses: GuardedUse[];
  /** The number of functions that they are in. */
  holders: number;
}

/** The value whose field a mutex is. */
export const ownerOfLock = ({ path }: Lock): AccessPath | undefined =>
  path.lastWhere(({ kind }) => kind === "field")?.parent;

export class GuardInference {
  /** The lock calls whose critical sections change something, or use what others change under that lock. */
  private readonly explained = new Set<Instr>();

  private readonly locksByType = new Map<NamedType | undefined, Set<unknown>>();

  constructor(private readonly summaries: Summaries) {
    for (const func of summaries.behaviours.targets.funcs)
      for (const { held } of new Set(summaries.behaviours.of(func).locksAt.values()))
        for (const lock of held.filter(({ isCertain }) => isCertain)) {
          const owner = lock.path.lastField?.owner;
          this.locksByType.set(owner, (this.locksByType.get(owner) ?? new Set()).add(classOf(lock)));
        }
    for (const occurrences of summaries.byLocation().values()) {
      const classes = new Set(
        this.guardedAmong(occurrences.filter(({ access }) => isWrite(access.site))).map(({ lock }) => classOf(lock)),
      );
      for (const { access } of classes.size > 0 ? occurrences : [])
        for (const lock of access.locks.held) if (classes.has(classOf(lock))) this.explained.add(lock.call);
    }
  }

  /** With the locks that each holds on purpose: those of its own value, of one around it, or that its value leads to. */
  guardedAmong(occurrences: readonly Occurrence[]): GuardedUse[] {
    return occurrences.flatMap((occurrence) => {
      const { path, locks } = occurrence.access;
      const anchor = this.summaries.sharing.anchorOf(path);
      const isRelated = (lock: Lock): boolean => {
        const owner = ownerOfLock(lock);
        if (!anchor) return lock.path.root.kind === "global" || path.root.kind !== "global";
        return owner ? path.startsWith(owner) || lock.path.startsWith(anchor) : path.root.kind === "global";
      };
      return locks.held.flatMap((lock) => (lock.isCertain && isRelated(lock) ? { occurrence, lock } : []));
    });
  }

  guardOf(location: AccessPath, occurrences: readonly Occurrence[]): InferredGuard | undefined {
    const guarded = this.guardedAmong(occurrences);
    const changes = guarded.filter(({ occurrence, lock }) => isWrite(occurrence.access.site) && !lock.shared);
    // An element that is filled in once, under the lock, is safe to read for whoever fetches it under the lock.
    if (
      location.isOneOfMany &&
      changes.length > 0 &&
      changes.every(({ occurrence }) => fillsOnce(this.summaries, occurrence.access))
    )
      return undefined;
    // A read says what a lock is for only if nothing else in its critical section needs the lock.
    const evidence =
      changes.length > 0
        ? changes
        : guarded.filter(({ lock }) => !this.explained.has(lock.call) && this.onlyReads(lock));
    const guards = [
      ...groupBy(
        evidence.filter((use) => this.isDeliberate(use)),
        ({ lock }) => classOf(lock),
      ).values(),
    ].flatMap((witnesses): InferredGuard[] => {
      const [first] = witnesses;
      if (!first) return [];
      const uses = guarded
        .filter(({ lock }) => isSameClass(lock, first.lock))
        .sort((a, b) => weightOf(b) - weightOf(a));
      const holders = new Set(uses.map(({ occurrence }) => homeOf(occurrence))).size;
      const isForStart = witnesses.every(({ occurrence }) => isPartOfStart(this.summaries, occurrence));
      return isForStart ||
        (holders === 1 && !location.isOneOfMany && isSetUpUnderLock(first.occurrence.access.site)) ||
        this.isHeldByChance(uses, occurrences)
        ? []
        : [{ lock: first.lock, uses, holders }];
    });
    return guards.sort((a, b) => b.holders - a.holders)[0];
  }

  /** A lock that some distant caller took may be held by chance. Its function's, its caller's or its type's only one is not. */
  private isDeliberate({ occurrence: { access }, lock }: GuardedUse): boolean {
    const locker = outermost(lock.call.block.func);
    const funcs = chainOf(access).map((link) => outermost(instrOf(link).block.func));
    const [mine, theirs] = [funcs.at(-1), locker].map((func) => ownTypeOf(func?.info?.receiver?.type));
    const owner = lock.path.lastField?.owner;
    return (
      funcs.slice(-2).includes(locker) ||
      (owner !== undefined && mine === owner && theirs === owner && this.locksByType.get(owner)?.size === 1)
    );
  }

  /** No function takes the lock round its own use of the location, and as many ways there do without it. */
  private isHeldByChance(uses: readonly GuardedUse[], all: readonly Occurrence[]): boolean {
    const isDirect = ({ occurrence: { access }, lock }: GuardedUse): boolean => {
      const link = chainOf(access).findLast(({ path }) => this.summaries.sharing.locationOf(path)) ?? access;
      const { func } = instrOf(link).block;
      return outermost(func) === outermost(lock.call.block.func) || leavesLockingToCaller(func);
    };
    const count = (occurrences: readonly Occurrence[]): number => new Set(occurrences.map(contextOf)).size;
    const guarded = uses.map(({ occurrence }) => occurrence);
    const bare = all.filter((each) => isAccountable(each) && each.access.locks.held.length === 0);
    return (
      !uses.some(isDirect) &&
      new Set(uses.map(({ lock }) => lock.call)).size < count(bare) &&
      count(guarded) <= count(bare)
    );
  }

  /** Whether a critical section calls nothing that the lock could be for. */
  private onlyReads({ call }: Lock): boolean {
    const { func } = call.block;
    const { locksAt } = this.summaries.behaviours.of(func);
    return func.instrs.every(
      (instr) =>
        !locksAt.get(instr)?.held.some((lock) => lock.call === call) ||
        (instr.op === "call"
          ? effectOf(instr).pure === true || lockOperationOf(instr) !== undefined
          : instr.op !== "send" && instr.op !== "select"),
    );
  }
}

const weightOf = ({ occurrence }: GuardedUse): number =>
  Number(isWrite(occurrence.access.site)) * 2 + Number(isConcurrent(occurrence));

/** One function that stores what it has worked out in several fields sets the value up, and they are only read after it. */
function isSetUpUnderLock({ instr }: Site): boolean {
  const isComputed = (each: Instr): each is InstrOf<"store"> =>
    each.op === "store" &&
    each.place.kind === "field" &&
    each.value.op !== "binary" &&
    calleeName(each.value) !== "append" &&
    !(isExported(shortName(instr.block.func)) && loadedVariable(each.value)?.role === "param");
  const fields = instr.block.func.instrs.filter(isComputed).map(({ place }) => textOf(place.node));
  return isComputed(instr) && new Set(fields).size > 2;
}
