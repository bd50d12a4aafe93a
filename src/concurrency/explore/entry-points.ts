import {
  callsDependency,
  effectOf,
  inTestFile,
  isDescribedDependency,
  isHandler,
  isMain,
  outermost,
  registrarOf,
  shortName,
  startsGoroutine,
  withClosures,
  type CallGraph,
  type Code,
  type Func,
  type Instr,
} from "../../flow/index.js";
import { coreType, isExported, type Type } from "../../go/index.js";
import { MAX_DISTANCE, MAX_DYNAMIC_TARGETS } from "../../limits.js";
import { once, oncePer } from "../../remember.js";
import type { Spawns } from "../machine/index.js";
import type { Budget } from "./budget.js";

export interface Entry {
  func: Func;
  /** `handler` serves it to two requests at once. `probed` also calls `probes`, on the value that it made or was called on. */
  as: "call" | "handler" | "probed";
  probes?: (func: Func) => boolean;
}

const mayBePointer = (type: Type): boolean =>
  type.kind === "typeParam" || ["pointer", "unknown"].includes(coreType(type).kind);

/** Where goroutines start, and which functions lead there. */
export class EntryPoints implements Spawns {
  /** The instructions that start a goroutine, or set up a handler or deferred call that behaves like one. */
  readonly spawns: Instr[];
  private readonly spawnSet: Set<Instr>;
  private readonly importedSpawners = new Set<Func>();
  private readonly distances = new Map<Func, number>();

  constructor(
    readonly code: Code,
    private readonly calls: CallGraph,
  ) {
    this.spawns = code.all("call").filter((call) => {
      const { runs, runsField, startsConcurrency } = effectOf(call);
      if (startsGoroutine(call) || startsConcurrency || runsField || registrarOf(call) !== undefined) return true;
      if ((runs === "concurrently" || runs === "in-turn") && isDescribedDependency(call.name))
        return call.args.some(({ op }) => op !== "constant");
      const handsOver =
        (runs === "concurrently" || call.callee.kind === "unknown" || callsDependency(call)) &&
        call.args.some((arg) => this.isHandlerValue(arg));
      return (
        handsOver ||
        (call.mode === "defer" && call.block.loop !== undefined && this.capturesLoopVariable(code.targetOf(call)))
      );
    });
    this.spawnSet = new Set(this.spawns);
    this.findImportedSpawns();
    for (const { block } of this.spawns) this.distances.set(block.func, 0);
    for (const [func, distance] of this.distances) {
      for (const user of distance < MAX_DISTANCE ? this.usersOf(func) : [])
        if (!this.distances.has(user)) this.distances.set(user, distance + 1);
    }
  }

  /** `main`, tests, and whatever else leads to a goroutine and is called by nothing at hand. */
  get entries(): Func[] {
    const entries = [...this.distances.keys()].filter(
      (func) =>
        !func.parent && func.info && (isMain(func) || this.usersOf(func).every((user) => outermost(user) === func)),
    );
    const main =
      this.code.isWhole && entries.some((func) => shortName(func) === "init") ? this.code.funcs.filter(isMain) : [];
    return [...new Set([...entries.filter(isMain), ...main, ...entries])];
  }

  /** Each step looks at what the runs so far have `reached`. */
  *inOrder(reached: ReadonlySet<unknown>, budget: Budget): Iterable<Entry> {
    const tried = new Set(this.entries.toSorted((a, b) => Number(inTestFile(a)) - Number(inTestFile(b))));
    for (const func of tried) {
      yield { func, as: "call" };
      budget.finishEntry();
    }
    // A goroutine that no entry point came to is still looked at, from its own function with everything else unknown.
    for (const spawn of this.spawns) {
      for (const func of [outermost(spawn.block.func), spawn.block.func]) {
        if (reached.has(spawn) || tried.has(func)) continue;
        tried.add(func);
        yield { func, as: "call" };
      }
    }
    for (const func of this.code.isWhole ? [] : this.unservedHandlers(reached, tried)) yield { func, as: "handler" };
  }

  /** Whoever started a goroutine through this entry point will go on to use the value's other methods. */
  probeOf({ func, as }: Entry): Entry | undefined {
    const mayBeProbed = as === "call" && !this.code.isWhole && !inTestFile(func) && !func.parent;
    const { receiver, signature } = func.info ?? {};
    const hasValue = receiver !== undefined || (signature?.results[0] && mayBePointer(signature.results[0]));
    return mayBeProbed && hasValue && this.hasMethodsForOutsiders()
      ? { func, as: "probed", probes: this.isForOutsiders }
      : undefined;
  }

  private readonly hasMethodsForOutsiders = once(() =>
    this.code.funcs.some((func) => func.info?.receiver && this.isForOutsiders(func)),
  );

  /** An exported method that starts nothing and that nothing at hand calls. */
  private readonly isForOutsiders = oncePer(
    (func: Func): boolean =>
      isExported(shortName(func)) && !isHandler(func) && !this.canSpawn(func) && this.usersOf(func).length === 0,
  );

  /** Handlers that no server at hand has served, and that are not called as plain functions. */
  private unservedHandlers(reached: ReadonlySet<unknown>, tried: ReadonlySet<Func>): Func[] {
    return this.code.funcs.filter((func) => {
      const isOffered =
        this.calls.callersOf(func).length === 0 && (!func.parent || this.calls.referencesTo(func).length > 0);
      // One that starts a goroutine has had a run of its own, but has not met itself.
      return isHandler(func) && isOffered && (tried.has(func) || !reached.has(func)) && !inTestFile(func);
    });
  }

  isSpawn(instr: Instr): boolean {
    return this.spawnSet.has(instr);
  }

  canSpawn(func: Func): boolean {
    return this.distances.has(func) || this.importedSpawners.has(func);
  }

  /** An imported function that starts a goroutine is no entry point, but it makes one of its caller. */
  private findImportedSpawns(): void {
    const callees = this.calls.importedCallees();
    for (const func of callees.keys()) {
      for (const instr of withClosures(func).flatMap(({ instrs }) => instrs)) {
        if (instr.op !== "call" || !startsGoroutine(instr)) continue;
        this.spawnSet.add(instr);
        this.importedSpawners.add(func);
      }
    }
    for (const func of this.importedSpawners) {
      for (const { block } of callees.get(func) ?? []) {
        if (this.code.isReviewed(block.func)) this.distances.set(block.func, 1);
        else this.importedSpawners.add(outermost(block.func));
      }
    }
  }

  private usersOf(func: Func): Func[] {
    const { calls } = this;
    const uses = [
      ...calls.callersOf(func),
      ...calls.referencesTo(func),
      ...(calls.methodsNamed(shortName(func)).length > MAX_DYNAMIC_TARGETS ? [] : calls.possibleCallersOf(func)),
    ];
    return [...uses.map(({ block }) => block.func), ...(func.parent ? [func.parent] : [])];
  }

  private isHandlerValue(value: Instr): boolean {
    const func = this.code.funcBehind(value);
    return (
      (func !== undefined && isHandler(func)) ||
      (value.op === "box" && value.type.kind === "named" && value.type.name === "Handler")
    );
  }

  private capturesLoopVariable(func: Func | undefined): boolean {
    return func?.captures.some(({ role }) => role === "loop" || role === "range") ?? false;
  }
}
