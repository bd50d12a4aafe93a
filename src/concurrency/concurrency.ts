import {
  effectOf,
  inTestFile,
  isHandler,
  loadedVariable,
  outermost,
  startsGoroutine,
  type Code,
  type Flow,
  type Func,
  type Instr,
} from "../flow/index.js";
import { once } from "../remember.js";
import { channelFieldHangs } from "./detectors/hangs/channel-fields.js";
import { waitsForOwnEnd } from "./detectors/hangs/own-end.js";
import { unrunCallbacks } from "./detectors/hangs/unwaited.js";
import { forkRaces } from "./detectors/static/forks.js";
import { unguardedUses } from "./detectors/static/guards.js";
import { lateAdds } from "./detectors/static/late-adds.js";
import { lockImbalances } from "./detectors/static/lock-balance.js";
import { lockHangs } from "./detectors/static/lock-order.js";
import { mutexOperationOf } from "./detectors/static/mutex-operations.js";
import { usedAfterPut } from "./detectors/static/pooled-memory.js";
import { protectionsOf, type Protection } from "./detectors/static/protections.js";
import { rootRaces } from "./detectors/static/root-races.js";
import { reusedAfterSend } from "./detectors/static/sent-memory.js";
import { requestEscapes } from "./requests/escapes.js";
import type { RequestEscape } from "./requests/tracker.js";
import type { Hang, LockImbalance, Unwaited } from "./results/hang.js";
import type { HandOff, LateAdd, Race, Side, Unguarded } from "./results/race.js";
import { subjectOfSide } from "./results/subject.js";
import { simulate, type Simulation } from "./simulate.js";
import { assumedFuncs, type AssumedFuncs, type Assumption } from "./summaries/assumption.js";
import { promisesConcurrency } from "./summaries/conventions.js";
import { hasEventLoop } from "./summaries/event-loops.js";
import { lazyInits, type LazyInit } from "./summaries/lazy-inits.js";
import { lockOperationOf, type Lock } from "./summaries/lockset.js";
import { mutexesOf, ownTypeOf } from "./summaries/sharing.js";
import { Summaries } from "./summaries/summaries.js";

/**
 * The questions that rules ask about what goroutines do to each other. Each is answered once, on first use, by the
 * machine and the summaries together: where the machine has seen all of it, its word stands.
 */
export class Concurrency {
  constructor(
    private readonly flow: Flow,
    private readonly assumption?: Assumption,
    /** See `simulate`. */
    private readonly waitsAreSound = false,
  ) {}

  /** The functions that run at once only by the asker's word. */
  readonly assumedFuncs = once((): AssumedFuncs => {
    const { code, calls } = this.flow;
    if (!this.assumption) return new Map();
    const { watched, startsGoroutines } = this.simulation();
    const isProgram = code.isWhole && startsGoroutines;
    const shown = new Set(isProgram ? [...watched.keys()].map(({ block }) => outermost(block.func)) : []);
    return isProgram && this.assumption.funcs.length === 0
      ? new Map()
      : assumedFuncs(code, calls, this.assumption, (func) => shown.has(func));
  });

  protections(): Protection[] | undefined {
    return this.assumedFuncs().size > 0 ? protectionsOf(this.summaries()) : undefined;
  }

  readonly simulation = once((): Simulation => simulate(this.flow.code, this.flow.calls, this.waitsAreSound));
  readonly requestEscapes = once((): RequestEscape[] => requestEscapes(this.flow.code, this.flow.calls));
  readonly lazyInits = once((): LazyInit[] => lazyInits(this.flow.code));

  private readonly summaries = once(() => new Summaries(this.flow.code, this.flow.calls, this.assumedFuncs()));
  private readonly sharedSummaries = once(() =>
    this.assumedFuncs().size > 0 || mayShareMemory(this.flow.code) ? this.summaries() : undefined,
  );

  readonly races = once((): Race[] => {
    const { exact } = this.simulation();
    const races = this.simulation().races.filter((race) => !this.isOnLockedGenerator(race));
    if (this.hasOwnPrimitives())
      return races.filter(({ sides }) => sides.every(({ instr }) => inTestFile(instr.block.func)));
    const summaries = this.sharedSummaries();
    const unguarded = new Set(this.unguardedUses().map(({ location }) => location));
    const isNew = ({ sides, location }: Race): boolean =>
      !this.racingKeys().has(location) && !unguarded.has(location) && !this.machineHasSeen(sides);
    if (!summaries) return races;
    const isExact = ({ spawn }: Side): boolean => spawn !== undefined && exact.has(outermost(spawn.instr.block.func));
    const forks = forkRaces(summaries).filter(
      ({ sides }) => !sides.every((side) => !side.spawn || isExact(side)) && !this.machineHasCompared(sides),
    );
    // The machine knows which middleware stands before a handler, and what it makes anew for each request.
    const roots = rootRaces(summaries).filter(
      ({ sides }) => sides.some(({ spawn }) => spawn?.how !== "handler") || !this.machineHasCompared(sides),
    );
    return [...races, ...[...forks, ...roots].filter((race) => isNew(race) && !this.isOnLockedGenerator(race))];
  });

  readonly unguardedUses = once((): Unguarded[] => {
    const summaries = this.sharedSummaries();
    return (summaries ? unguardedUses(summaries) : []).filter(
      ({ use, example, location }) => !this.racingKeys().has(location) && !this.machineHasSeen([use, example]),
    );
  });

  readonly lateAdds = once((): LateAdd[] => {
    const seen = this.simulation().lateAdds;
    const hasGroupField = this.flow.code
      .all("call")
      .some(
        ({ name, receiver }) =>
          name === "sync.WaitGroup.Add" && receiver && "place" in receiver && receiver.place.kind === "field",
      );
    const bySummaries = hasGroupField ? lateAdds(this.summaries()) : [];
    return [...seen, ...bySummaries.filter(({ add }) => !this.machineHasSeen([{ instr: add }]))];
  });

  readonly handOffs = once((): HandOff[] => {
    const { code } = this.flow;
    const sendsInLoop = [...code.all("send"), ...code.all("select")].some(({ block }) => block.loop);
    const racing = new Set(this.simulation().races.flatMap(({ sides }) => sides.map(({ instr }) => instr.block.func)));
    return [...(sendsInLoop ? reusedAfterSend(this.summaries()) : []), ...usedAfterPut(code)].filter(
      ({ use, kind }) => !racing.has(use.block.func) && (kind === "pooled" || !this.machineHasSeen([{ instr: use }])),
    );
  });

  readonly hangs = once((): Hang[] => {
    const { hangs } = this.simulation();
    const isKnown = ({ parties: [party] }: Hang): boolean =>
      this.lockImbalances().some(({ lock }) => lock === party.blockedBy?.instr) ||
      hangs.some(({ parties }) =>
        parties.some(({ instr, blockedBy }) => instr === party.instr && blockedBy?.instr === party.blockedBy?.instr),
      );
    // A lock that is taken twice is a mistake whether or not this program comes to it. The others need two goroutines.
    const isPossible = ({ parties }: Hang): boolean => parties.length === 1 || !this.machineHasSeen(parties);
    const bySummaries = this.takesLocks() ? lockHangs(this.summaries()) : [];
    const { code, calls } = this.flow;
    const byFields = [...channelFieldHangs(code, calls), ...waitsForOwnEnd(code, calls)];
    return [...hangs, ...byFields, ...bySummaries.filter((hang) => !isKnown(hang) && isPossible(hang))];
  });

  readonly unwaited = once((): Unwaited[] => [...this.simulation().unwaited, ...unrunCallbacks(this.flow.code)]);

  readonly lockImbalances = once((): LockImbalance[] => (this.takesLocks() ? lockImbalances(this.summaries()) : []));

  private readonly takesLocks = once(() => this.flow.code.all("call").some(mutexOperationOf));

  /** A package with assembly, `unsafe` and no lock that we know, such as a runtime, keeps order by means of its own. */
  private hasOwnPrimitives(): boolean {
    const { code } = this.flow;
    const { files } = code.program;
    return (
      files.some(({ imports }) => imports.some(({ path }) => path === "unsafe")) &&
      files.some(({ decls }) => decls.some((decl) => decl.kind === "func" && !decl.body)) &&
      !code.all("call").some((call) => effectOf(call).lock && !inTestFile(call.block.func))
    );
  }

  /** A `rand.Rand` keeps its state in its source, and this code gives its generators a source with a mutex. */
  private isOnLockedGenerator({ sides }: Race): boolean {
    const { code } = this.flow;
    const isLocked = (source: Instr | undefined): boolean => {
      const type = source?.op === "box" ? ownTypeOf(source.value.type) : undefined;
      return type !== undefined && mutexesOf(type).length > 0;
    };
    const makesLocked = ({ instrs }: Func): boolean =>
      instrs.some(
        (call) => call.op === "call" && /^math\/rand(?:\/v2)?\.New$/.test(call.name) && isLocked(call.args[0]),
      );
    return sides.every(({ instr }) => {
      if (instr.op !== "call" || !/^math\/rand(?:\/v2)?\.Rand\./.test(instr.name)) return false;
      const initializer = code.funcOf(loadedVariable(instr.receiver)?.spec);
      return initializer ? makesLocked(initializer) : code.funcs.some(makesLocked);
    });
  }

  /** The locks that the instruction's own function may hold there. */
  locksAt(instr: Instr): readonly Lock[] {
    return this.summaries().behaviours.of(instr.block.func).locksAt.get(instr)?.held ?? [];
  }

  /** Whether a lock may be held there or a wait may have come first, in its function or in all that call it. */
  maySynchronizeBefore(instr: Instr): boolean {
    return this.summaries().isSheltered(instr);
  }

  /** The fields and variables on which the machine found a race. */
  private readonly racingKeys = once(
    () =>
      new Set(
        this.simulation().races.flatMap(({ sides, location }) => [
          location,
          ...sides.map((side) => subjectOfSide(side).key),
        ]),
      ),
  );

  /** One entry point's runs made both accesses, with real values, and found no race between them. */
  private machineHasCompared([a, b]: Race["sides"]): boolean {
    const { watched } = this.simulation();
    return [...(watched.get(a.instr) ?? [])].some((entry) => watched.get(b.instr)?.has(entry));
  }

  /** In a whole program that it ran to the end, the machine has seen how these are really used. */
  private machineHasSeen(sides: readonly Pick<Side, "instr">[]): boolean {
    const { code } = this.flow;
    const { followed, startsGoroutines } = this.simulation();
    if (!code.isWhole || this.assumedFuncs().size > 0) return false;
    const isComplete = [...code.limitsReached.funcs.keys()].every(({ isMinor }) => isMinor);
    return !startsGoroutines || (isComplete && sides.every(({ instr }) => followed.has(instr.block.func)));
  }
}

/** False for most packages, which then need no summaries. */
function mayShareMemory(code: Code): boolean {
  return (
    code
      .all("call")
      .some(
        (call) =>
          startsGoroutine(call) ||
          effectOf(call).synchronizes === true ||
          effectOf(call).runs === "concurrently" ||
          lockOperationOf(call) !== undefined ||
          (call.name === "close" && code.all("select").length > 0),
      ) ||
    code
      .all("mapStore")
      .some(({ map, block }) => block.func.info?.results.length && loadedVariable(map)?.role === "global") ||
    code.funcs.some((func) => isHandler(func) || hasEventLoop(func) || promisesConcurrency(func.node)) ||
    code.program.imported.size > 0
  );
}
