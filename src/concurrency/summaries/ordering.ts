// Whether something other than a lock may order two accesses. Channels and the like are matched by the field that holds
// them, so this errs towards "ordered", and so towards silence.
import {
  blocksAfter,
  blocksBefore,
  BottomUp,
  mayFollow,
  shortName,
  withClosures,
  type Block,
  type Code,
  type Func,
  type Instr,
} from "../../flow/index.js";
import { isExported } from "../../go/index.js";
import { oncePer } from "../../remember.js";
import type { Behaviours, Invocation } from "./behaviour.js";
import { answers, ANYTHING, CONTEXT, operationsOf, type Located, type SyncOperation } from "./events.js";
import { flagsTestedBefore } from "./flags.js";
import { isWrite } from "./sites.js";
import { chainOf, instrOf, type SummaryAccess } from "./summary-access.js";

interface Context {
  before: SyncOperation[];
  after: SyncOperation[];
  /** Those of `after` that the access cannot come round to again. */
  afterLast: SyncOperation[];
}

export class Ordering {
  private readonly interned = new Map<unknown, Map<string, SyncOperation>>();
  private readonly own = new Map<Func, Located[]>();
  private readonly all = new Map<Func, Located[]>();
  private readonly joined = new Map<Invocation, boolean>();
  private readonly contexts = new WeakMap<SummaryAccess, Context>();
  private readonly around = new Map<Instr, Context>();
  /** Everything that a call of a function may do in its own goroutine. */
  private readonly below: BottomUp<Func, ReadonlySet<SyncOperation>>;

  constructor(
    private readonly code: Code,
    private readonly behaviours: Behaviours,
  ) {
    const calleesOf = (func: Func): Func[] =>
      behaviours.of(func).invocations.flatMap((invocation) => (invocation.spawns ? [] : invocation.func));
    this.below = new BottomUp<Func, ReadonlySet<SyncOperation>>({
      dependenciesOf: calleesOf,
      initial: new Set(),
      summarize: (func, summaryOf) => {
        const operations = new Set(this.ownOperations(func).map(({ operation }) => operation));
        for (const callee of new Set(calleesOf(func)))
          for (const operation of summaryOf(callee))
            if (operation.type !== ANYTHING || operation.object) operations.add(operation);
        return operations;
      },
      isSettled: (previous, next) => previous.size === next.size,
    });
  }

  operationsBelow(func: Func): ReadonlySet<SyncOperation> {
    return this.below.of(func);
  }

  spawnOf(func: Func): SyncOperation {
    return this.intern({ role: "spawns", object: func, type: "" });
  }

  startsGoroutines(func: Func): boolean {
    for (const { role } of this.below.of(func)) if (role === "spawns") return true;
    return false;
  }

  /** The id of the first instruction that waits or starts a goroutine. */
  firstEventIn(func: Func): number {
    return this.operationsIn(func).reduce(
      (first, { at, operation: { role } }) => (role === "waits" || role === "spawns" ? Math.min(first, at.id) : first),
      Infinity,
    );
  }

  /** Whether the function that starts a goroutine goes on to wait for it. */
  isJoined(spawn: Invocation): boolean {
    let isJoined = this.joined.get(spawn);
    if (isJoined === undefined) {
      const signals = [...this.below.of(spawn.func), ...this.signalsOfStarter(spawn)];
      isJoined = this.contextAt(spawn.call).after.some(
        (wait) => wait.role === "waits" && wait.type !== CONTEXT && signals.some((signal) => answers(signal, wait)),
      );
      this.joined.set(spawn, isJoined);
    }
    return isJoined;
  }

  /** Whether the function that starts a goroutine goes on to wait for anything. */
  readonly waitsAfter = oncePer(({ call }: Invocation): boolean =>
    this.contextAt(call).after.some(({ role, type }) => role === "waits" && type !== CONTEXT),
  );

  /** What may come before an access, also in the goroutines that started its own, and what may follow it. */
  contextOf(access: SummaryAccess): Context {
    let context = this.contexts.get(access);
    if (!context) {
      const here = this.contextAt(access.via?.invocation.call ?? access.site.instr);
      const invocation = access.via?.invocation;
      const inner = access.via && this.contextOf(access.via.inner);
      const start = invocation?.spawns ? [this.intern({ role: "started", object: invocation.func, type: "" })] : [];
      const isElsewhere = access.thread !== undefined;
      const byLibrary = invocation && !access.via?.inner.thread ? this.signalsOfStarter(invocation) : [];
      const own = isElsewhere ? NOTHING : here;
      // What a callee does last, its caller's loop may make it do again.
      const isInLoop = !isElsewhere && invocation?.call.block.loop !== undefined;
      context = {
        before: union(here.before, start, inner?.before),
        after: union(own.after, byLibrary, inner?.after),
        afterLast: union(own.afterLast, byLibrary, isInLoop ? [] : inner?.afterLast),
      };
      this.contexts.set(access, context);
    }
    return context;
  }

  /** What the conditions on the way to an access have shown about shared flags. */
  readonly flagsBefore = oncePer((access: SummaryAccess): SyncOperation[] =>
    chainOf(access).flatMap((link) => this.flagsAt[Number(access.locks.held.length > 0)]?.(instrOf(link)) ?? []),
  );

  /** The same, with plain reads too. */
  readonly conditionsBefore = oncePer((access: SummaryAccess): SyncOperation[] =>
    chainOf(access).flatMap((link) => this.flagsAt[1]?.(instrOf(link)) ?? []),
  );

  private readonly flagsAt = [false, true].map((isLocked) =>
    oncePer((instr: Instr) => flagsTestedBefore(instr, this.behaviours, isLocked)),
  );

  /** Whether `first` may be over, and have said so to one of the `waits` that come before `second`. */
  mayTell(first: SummaryAccess, waits: readonly SyncOperation[], second: SummaryAccess): boolean {
    if (waits.some(({ type, role }) => type === ANYTHING && role === "waits")) return true;
    const [mine, theirs] = [this.contextOf(first), this.contextOf(second)];
    const isHeard = (signal: SyncOperation): boolean => waits.some((wait) => answers(signal, wait));
    // A goroutine that was started before the access is not held back by starting another.
    if (mine.after.some((signal) => signal.role === "spawns" && !mine.before.includes(signal) && isHeard(signal)))
      return true;
    const isMessage = ({ role }: SyncOperation): boolean => role === "signals" || role === "taken";
    if (mine.after.some((signal) => signal.role === "closes" && isHeard(signal))) return true;
    // A message orders one call before a goroutine's next iteration, but not the call that comes after it.
    const isOneOfManyCalls =
      !first.thread &&
      !isWrite(first.site) &&
      second.thread !== undefined &&
      isRepeated(second) &&
      isExported(shortName(instrOf(first).block.func));
    const getsAnswer = (): boolean =>
      theirs.after.some((signal) =>
        mine.after.some((wait) => wait.role === "waits" && signal.role === "signals" && answers(signal, wait)),
      );
    if (mine.afterLast.some((signal) => isMessage(signal) && isHeard(signal)) && (!isOneOfManyCalls || getsAnswer()))
      return true;
    // A loop that goes on to make the access again is kept in step only if it also hears from the other side.
    return (
      mine.after.some((signal) => isMessage(signal) && isHeard(signal)) &&
      [...theirs.before, ...theirs.after].some(
        (signal) => isMessage(signal) && mine.before.some((wait) => answers(signal, wait)),
      )
    );
  }

  /** Whether a loop round `second` may have heard from `first` in an earlier iteration, and remembered that. */
  mayHaveTold(first: SummaryAccess, second: SummaryAccess): boolean {
    const waits = chainOf(second).flatMap((link) => {
      const here = instrOf(link);
      const inLoop = here.block.loop && !link.thread ? this.operationsIn(here.block.func) : [];
      return inLoop.flatMap(({ at, operation }) =>
        operation.role === "waits" && mayFollow(at, here) ? operation : [],
      );
    });
    return this.contextOf(first).after.some(
      (signal) => signal.role !== "taken" && waits.some((wait) => answers(signal, wait)),
    );
  }

  mayBeOrdered(a: SummaryAccess, b: SummaryAccess): boolean {
    return this.mayTell(a, this.contextOf(b).before, b) || this.mayTell(b, this.contextOf(a).before, a);
  }

  /** What a wrapper such as `wg.Go` or `once.Do` does once the function that it was given has returned. */
  private signalsOfStarter({ call, func }: Invocation): SyncOperation[] {
    const wrappers = this.behaviours.targets.of(call).filter((target) => target.func !== func);
    const byLibrary = this.ownOperations(call.block.func).flatMap(({ at, operation }) =>
      at === call ? operation : [],
    );
    const byWrapper = wrappers
      .flatMap((target) => withClosures(target.func))
      .flatMap((each) => [...this.below.of(each)]);
    return [...byLibrary, ...byWrapper].filter(({ role }) => role === "signals" || role === "closes");
  }

  /** Within one function. Coming round a loop does not count as before, since the first iteration has not. */
  contextAt(instr: Instr): Context {
    let context = this.around.get(instr);
    if (!context) {
      const operations = this.operationsIn(instr.block.func);
      const [earlier, later] = [blocksBefore(instr.block), blocksAfter(instr.block)];
      const isDeferred = (at: Instr): boolean => at.op === "call" && at.mode === "defer";
      const isBefore = (at: Instr): boolean =>
        isDeferred(instr)
          ? !isDeferred(at) || at.id > instr.id
          : !isDeferred(at) &&
            (at.id < instr.id || (at === instr && at.op !== "call")) &&
            inSameIteration(instr.block).has(at.block);
      const isAfter = (at: Instr): boolean =>
        isDeferred(at) ||
        (!isDeferred(instr) && (later.has(at.block) || (at.block === instr.block && at.id > instr.id)));
      const where = (test: (at: Instr) => boolean): SyncOperation[] => [
        ...new Set(operations.flatMap(({ at, operation }) => (test(at) ? operation : []))),
      ];
      const isLast = (at: Instr): boolean => isAfter(at) && (isDeferred(at) || !earlier.has(at.block));
      context = { before: where(isBefore), after: where(isAfter), afterLast: where(isLast) };
      this.around.set(instr, context);
    }
    return context;
  }

  /** With each callee's operations at its call. */
  operationsIn(func: Func): Located[] {
    let located = this.all.get(func);
    if (!located) {
      const inCallees = this.behaviours
        .of(func)
        .invocations.flatMap(({ call, func: callee, spawns }) =>
          spawns ? [] : [...this.below.of(callee)].map((operation) => ({ at: call, operation })),
        );
      this.all.set(func, (located = [...this.ownOperations(func), ...inCallees]));
    }
    return located;
  }

  private ownOperations(func: Func): Located[] {
    let located = this.own.get(func);
    if (!located) {
      const { invocations } = this.behaviours.of(func);
      const spawns = invocations.flatMap(({ call, func: object, spawns: how }): Located[] =>
        how ? [{ at: call, operation: { role: "spawns", object, type: "" } }] : [],
      );
      located = [...func.instrs.flatMap((instr) => operationsOf(instr, this.code, this.behaviours)), ...spawns].map(
        ({ at, operation }) => ({ at, operation: this.intern(operation) }),
      );
      this.own.set(func, located);
    }
    return located;
  }

  private intern(operation: SyncOperation): SyncOperation {
    const known = this.interned.get(operation.object) ?? new Map<string, SyncOperation>();
    this.interned.set(operation.object, known);
    const key = `${operation.role} ${operation.type}`;
    if (!known.has(key)) known.set(key, operation);
    return known.get(key) ?? operation;
  }
}

const NOTHING: Context = { before: [], after: [], afterLast: [] };

function union(...lists: (SyncOperation[] | undefined)[]): SyncOperation[] {
  const filled = lists.filter((list): list is SyncOperation[] => Boolean(list?.length));
  return filled.length > 1 ? [...new Set(filled.flat())] : (filled[0] ?? []);
}

const isRepeated = (access: SummaryAccess): boolean =>
  chainOf(access).some((link) => !link.thread && blocksAfter(instrOf(link).block).has(instrOf(link).block));

/** The blocks that lead to one without going round a loop that it is in. */
const inSameIteration = oncePer((block: Block): Set<Block> => {
  const heads = new Set<Block>();
  for (let { loop } = block; loop; loop = loop.outer) heads.add(loop.head);
  const found = new Set([block]);
  for (const each of found)
    for (const before of each.predecessors)
      if (!heads.has(each) || (before.instrs[0]?.id ?? 0) < (each.instrs[0]?.id ?? 0)) found.add(before);
  return found;
});
