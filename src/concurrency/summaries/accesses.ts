// The second half of a function's summary: the shared memory that it, its callees and its goroutines use.
import { BottomUp, usersOf, type CallInstr, type Code, type Func } from "../../flow/index.js";
import { contains } from "../../go/index.js";
import { ACCESSES_PER_SUMMARY, MAX_RECURSION, MAX_UNANCHORED_CALLS, MAX_WAYS_PER_SITE } from "../../limits.js";
import type { AccessPath } from "./access-path.js";
import type { AssumedFuncs } from "./assumption.js";
import { Behaviours, type Invocation } from "./behaviour.js";
import { NO_LOCKS, signatureOfLocks, uncertain, within, type Lock, type Lockset } from "./lockset.js";
import type { Ordering } from "./ordering.js";
import type { Sharing } from "./sharing.js";
import { isWrite, receiverCopyIn, sitesOf, type Site } from "./sites.js";
import { instrOf, type SummaryAccess } from "./summary-access.js";

export class Accesses {
  private readonly driver: BottomUp<Func, readonly SummaryAccess[]>;
  private readonly sites = new Map<Func, Site[]>();
  private readonly rounds = new Map<Func, number>();
  /** Fields and variables that something assigns after they are made. Reading any other is no risk. */
  private readonly assigned = new Set<unknown>();

  constructor(
    private readonly code: Code,
    private readonly behaviours: Behaviours,
    private readonly sharing: Sharing,
    private readonly ordering: Ordering,
    assumed: AssumedFuncs,
  ) {
    for (const func of behaviours.targets.funcs) {
      const spawns = ordering.startsGoroutines(func);
      const sites = func.instrs.flatMap((instr) => sitesOf(instr, behaviours.origins));
      if (assumed.has(func)) sites.push(...receiverCopyIn(func, behaviours.origins));
      this.sites.set(func, sites);
      for (const site of func.info ? sites : [])
        if (isWrite(site) && (spawns || func.parent || site.path.root.kind !== "fresh"))
          this.assigned.add(site.path.step?.kind === "field" ? site.path.step : site.path);
      for (const instr of func.instrs) {
        const path = instr.op === "address" ? behaviours.origins.ofPlace(instr.place, instr) : undefined;
        if (path) this.assigned.add(path.step?.kind === "field" ? path.step : path);
      }
    }
    this.driver = new BottomUp<Func, readonly SummaryAccess[]>({
      dependenciesOf: (func) => behaviours.of(func).invocations.map((invocation) => invocation.func),
      initial: [],
      summarize: (func, summaryOf) => this.summarize(func, summaryOf),
      isSettled: (previous, next) => next.length <= previous.length,
    });
  }

  /** False only for a field that keeps what it was made with. */
  isAssigned(holder: unknown): boolean {
    return this.assigned.has(holder) || typeof holder !== "object" || holder === null || !("field" in holder);
  }

  /** Those that matter to its callers. */
  of(func: Func): readonly SummaryAccess[] {
    return this.driver.of(func);
  }

  /** All of them, once for each instruction that leads there, with those of values that the function owns. */
  within(func: Func, summaryOf = (callee: Func): readonly SummaryAccess[] => this.of(callee)): SummaryAccess[] {
    const { locksAt, invocations } = this.behaviours.of(func);
    const accesses: SummaryAccess[] = [];
    for (const site of this.sites.get(func) ?? []) {
      const { path, instr } = site;
      const isVariable = !path.step || path.step.kind === "field";
      if (!isVariable || isWrite(site) || this.assigned.has(path.step ?? path))
        accesses.push({
          site,
          path,
          locks: locksAt.get(instr) ?? NO_LOCKS,
          via: undefined,
          thread: undefined,
          depth: 0,
        });
    }
    for (const invocation of invocations) {
      const { bindings, spawns, call } = invocation;
      const [made] = this.behaviours.of(invocation.func).results;
      const locksets = [0, 1, 2].map(() => new Map<Lockset, Lockset>());
      for (const inner of summaryOf(invocation.func)) {
        // A caller that is in sight makes the receiver's copy itself.
        if (inner.site.receiverOf) continue;
        const isOnResult = made?.root.kind === "fresh" && inner.path.root === made.root && !invocation.func.parent;
        const path = isOnResult
          ? inner.path.rebased(this.resultPathOf(call))
          : Behaviours.translate(inner.path, bindings);
        const thread = inner.thread ?? (spawns && invocation);
        const mayBeAwaited = inner.thread !== undefined && this.ordering.waitsAfter(inner.thread);
        const known = locksets[Number(inner.thread !== undefined) + Number(mayBeAwaited)];
        let locks = known?.get(inner.locks);
        if (!locks) {
          const own = Behaviours.translateLocks(inner.locks, bindings);
          // A goroutine may be over before its starter returns, and so run under the locks of that one's callers.
          const around = mayBeAwaited && !spawns ? perhaps(invocation.locks) : undefined;
          const outer = inner.thread ? around : thread ? invocation.goroutineLocks : invocation.locks;
          known?.set(inner.locks, (locks = outer ? within(outer, own) : own));
        }
        // A goroutine is worth keeping even where we lose track of its value, since the type still names the memory.
        const kept = path ?? (thread && this.sharing.locationOf(inner.path) ? inner.path : undefined);
        if (kept && locks)
          accesses.push({
            site: inner.site,
            path: kept,
            locks,
            via: { invocation, inner },
            thread,
            depth: inner.depth + 1,
          });
      }
    }
    return accesses;
  }

  private resultPathOf(call: CallInstr): AccessPath {
    const first =
      call.type.kind === "tuple" ? usersOf(call).find((user) => user.op === "extract" && user.index === 0) : call;
    return this.behaviours.origins.fresh(first ?? call);
  }

  private summarize(func: Func, summaryOf: (callee: Func) => readonly SummaryAccess[]): readonly SummaryAccess[] {
    const round = (this.rounds.get(func) ?? 0) + 1;
    this.rounds.set(func, round);
    if (round > MAX_RECURSION) return summaryOf(func);
    const firstEvent = this.ordering.firstEventIn(func);
    const kept = new Map<Site, SummaryAccess[]>();
    const summary: SummaryAccess[] = [];
    for (const written of this.within(func, summaryOf)) {
      const access = withoutLocalLocks(func, this.afterJoin(written));
      const { site, path } = access;
      let ways = kept.get(site);
      if (ways && ways.length >= MAX_WAYS_PER_SITE) continue;
      const location = this.sharing.locationOf(path);
      if (!this.matters(func, access, location)) continue;
      if (ways?.some((way) => this.isSameWay(way, access, firstEvent))) continue;
      if (summary.length >= ACCESSES_PER_SUMMARY.max) {
        if (this.code.isReviewed(func)) this.code.limitsReached.add(ACCESSES_PER_SUMMARY, func);
        break;
      }
      if (!ways) kept.set(site, (ways = []));
      ways.push(access);
      summary.push(access);
    }
    return summary;
  }

  /** A summary has one way from before its function synchronises and one from after, since either may be unordered. */
  private isSameWay(a: SummaryAccess, b: SummaryAccess, firstEvent: number): boolean {
    return (
      a.path.root.kind === b.path.root.kind &&
      (a.path === b.path ||
        (this.sharing.locationOf(a.path) ?? a.path) === (this.sharing.locationOf(b.path) ?? b.path)) &&
      a.thread?.call.node.pos === b.thread?.call.node.pos &&
      (a.locks === b.locks || signatureOfLocks(a.locks).text === signatureOfLocks(b.locks).text) &&
      instrOf(a).id > firstEvent === instrOf(b).id > firstEvent
    );
  }

  private matters(
    func: Func,
    { path, thread, depth, locks }: SummaryAccess,
    location: AccessPath | undefined,
  ): boolean {
    const { root } = path;
    const madeIn = "instr" in root ? root.instr.block.func.node : "variable" in root ? root.variable.owner : undefined;
    if (
      root.kind === "parameter" ||
      root.kind === "global" ||
      (func.parent && madeIn !== func.node && madeIn && contains(madeIn, func.node))
    )
      return location !== undefined || depth < MAX_UNANCHORED_CALLS;
    return location !== undefined && (thread !== undefined || (root.kind === "opaque" && locks.held.length > 0));
  }

  /** To its callers, a goroutine that the function waits for is part of the function, and under its locks. */
  private afterJoin(access: SummaryAccess): SummaryAccess {
    const invocation = access.via?.invocation;
    if (!invocation || access.thread !== invocation) return access;
    const isJoined = this.ordering.isJoined(invocation);
    if (!isJoined && !this.waitsUnderLock(invocation)) return access;
    return {
      ...access,
      thread: isJoined ? undefined : invocation,
      locks: within(perhaps(invocation.locks), access.locks),
    };
  }

  private waitsUnderLock({ call, locks }: Invocation): boolean {
    const { func } = call.block;
    const { locksAt } = this.behaviours.of(func);
    return (
      locks.held.length > 0 &&
      this.ordering
        .operationsIn(func)
        .some(({ at, operation }) => operation.role === "waits" && at.id > call.id && locksAt.get(at)?.held.length)
    );
  }
}

/** Each call has its own local mutex, so that keeps no other call out. */
function withoutLocalLocks(func: Func, access: SummaryAccess): SummaryAccess {
  const isLocal = ({ path }: Lock): boolean =>
    path.root.kind === "cell" &&
    path.root.variable.role === "local" &&
    path.root.variable.owner === func.node &&
    !path.step;
  const { locks, via } = access;
  return via || !locks.held.some(isLocal) || func.instrs.some(({ op }) => op === "closure")
    ? access
    : { ...access, locks: { ...locks, held: locks.held.filter((lock) => !isLocal(lock)) } };
}

const perhaps = ({ held }: Lockset): Lockset => ({ held: held.map(uncertain), released: [] });
