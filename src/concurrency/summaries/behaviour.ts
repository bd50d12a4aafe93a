// The first half of a function's summary: what it does to locks, what it returns, and what it runs.
import {
  argumentFor,
  BottomUp,
  calleeName,
  effectOf,
  solve,
  usersOf,
  type CallInstr,
  type Code,
  type Func,
  type Instr,
} from "../../flow/index.js";
import { coreType, pointee, type Variable } from "../../go/index.js";
import { ADDRESS, ELEMENT, PathTable, POINTEE, type AccessPath } from "./access-path.js";
import type { CallTargets, Target } from "./call-targets.js";
import {
  acquire,
  isSameClass,
  joinLocksets,
  lockOperationOf,
  NO_LOCKS,
  release,
  uncertain,
  within,
  type Lock,
  type Lockset,
} from "./lockset.js";
import { isOwned, leastOwned, Origins } from "./origins.js";

/** One function running another, directly, through a library, or by handing it to a third. */
export interface Invocation {
  call: CallInstr;
  func: Func;
  /** The callee's receiver and parameters, in the caller's terms. */
  bindings: ReadonlyMap<Variable, AccessPath | undefined>;
  locks: Lockset;
  /** `request` is a goroutine for each request or message. */
  spawns: "goroutine" | "request" | undefined;
  /** What a wrapper's goroutine holds when it calls the function that the wrapper was given. */
  goroutineLocks?: Lockset | undefined;
  /** It goes through a function value or an interface, and may not be the one that runs. */
  isPossible: boolean;
  /** Unseen code was given it, and may keep it for another goroutine. */
  isHandedOver?: boolean;
}

/** A call of a function that is one of the parameters. */
interface ParameterCall {
  parameter: Variable;
  args: readonly (AccessPath | undefined)[];
  locks: Lockset;
  spawns: Invocation["spawns"];
  goroutineLocks?: Lockset | undefined;
}

export interface Behaviour {
  /** What holds when it returns. */
  net: Lockset;
  results: readonly (AccessPath | undefined)[];
  invocations: readonly Invocation[];
  parameterCalls: readonly ParameterCall[];
  /** Only where some lock is held or has been released. */
  locksAt: ReadonlyMap<Instr, Lockset>;
}

const UNKNOWN_BEHAVIOUR: Behaviour = {
  net: NO_LOCKS,
  results: [],
  invocations: [],
  parameterCalls: [],
  locksAt: new Map(),
};

interface State {
  locks: Lockset;
  deferred: readonly CallInstr[];
}

export class Behaviours {
  readonly origins: Origins;
  private readonly finished = new Map<Func, Behaviour>();
  private readonly driver: BottomUp<Func, Behaviour>;

  constructor(
    private readonly code: Code,
    readonly targets: CallTargets,
  ) {
    this.origins = new Origins(code, new PathTable(), (call, index, result) => this.resultOf(call, index, result));
    this.driver = new BottomUp({
      dependenciesOf: (func) => this.dependenciesOf(func),
      initial: UNKNOWN_BEHAVIOUR,
      summarize: (func) => {
        const behaviour = this.summarize(func);
        this.finished.set(func, behaviour);
        return behaviour;
      },
      // A recursive call is taken to leave the locks as they were.
      isSettled: () => true,
    });
  }

  of(func: Func): Behaviour {
    return this.driver.of(func);
  }

  /** A callee's path or locks in the caller's terms. What the callee made itself stays as it is. */
  static translate(path: AccessPath, bindings: Invocation["bindings"]): AccessPath | undefined {
    const { root } = path;
    return root.kind === "parameter" && bindings.has(root.variable) ? path.rebased(bindings.get(root.variable)) : path;
  }

  static translateLocks(locks: Lockset, bindings: Invocation["bindings"]): Lockset {
    const translate = (lock: Lock): Lock => {
      const path = Behaviours.translate(lock.path, bindings) ?? lock.path;
      return path === lock.path ? lock : { path, shared: lock.shared, isCertain: lock.isCertain, call: lock.call };
    };
    return locks === NO_LOCKS ? locks : { held: locks.held.map(translate), released: locks.released.map(translate) };
  }

  private known(func: Func): Behaviour {
    return this.finished.get(func) ?? UNKNOWN_BEHAVIOUR;
  }

  /** A literal's paths begin in the function around it, so it needs that one's callees too. */
  private dependenciesOf(func: Func): Func[] {
    const calleesOf = ({ instrs }: Func): Func[] =>
      instrs.flatMap((instr) => (instr.op === "call" ? this.targets.of(instr).map((target) => target.func) : []));
    const outer: Func[] = [];
    for (let around = func.parent; around; around = around.parent)
      outer.push(...calleesOf(around).filter(({ parent }) => !parent));
    return [...outer, ...calleesOf(func)];
  }

  private summarize(func: Func): Behaviour {
    const step = (state: State, instr: Instr, visit?: (instr: Instr, locks: Lockset) => void): State => {
      if (instr.op === "runDefers") {
        const run = (locks: Lockset, call: CallInstr): Lockset => (visit?.(call, locks), this.afterCall(locks, call));
        return { locks: state.deferred.reduceRight(run, state.locks), deferred: [] };
      }
      if (instr.op === "call" && instr.mode === "defer")
        return state.deferred.includes(instr) ? state : { locks: state.locks, deferred: [...state.deferred, instr] };
      visit?.(instr, state.locks);
      const locks = instr.op === "call" && instr.mode === "call" ? this.afterCall(state.locks, instr) : state.locks;
      return locks === state.locks ? state : { locks, deferred: state.deferred };
    };
    const entries = solve<State>(func, {
      start: { locks: NO_LOCKS, deferred: [] },
      transfer: ({ instrs }, state) => instrs.reduce((now, instr) => step(now, instr), state),
      join(known, added) {
        const locks = joinLocksets(known.locks, added.locks);
        const more = added.deferred.filter((call) => !known.deferred.includes(call));
        if (locks === known.locks && more.length === 0) return known;
        return { locks, deferred: [...known.deferred, ...more].sort((a, b) => a.id - b.id) };
      },
    });

    const locksAt = new Map<Instr, Lockset>();
    const expected: Lock[] = [];
    const visit = (instr: Instr, locks: Lockset): void => {
      if (locks.held.length + locks.released.length === 0) return;
      locksAt.set(instr, joinLocksets(locksAt.get(instr) ?? locks, locks));
      for (const lock of locks.released) if (!expected.some((other) => isSameClass(other, lock))) expected.push(lock);
    };
    for (const [{ instrs }, entry] of entries) instrs.reduce((now, instr) => step(now, instr, visit), entry);
    const returns = func.instrs.filter((instr) => instr.op === "return");
    const [first = NO_LOCKS, ...others] = returns.map((instr) => locksAt.get(instr) ?? NO_LOCKS);
    const last = others.reduce(joinLocksets, first);
    // Giving up the caller's lock and taking it again leaves it as it was.
    const isRetaken = (lock: Lock): boolean =>
      expected.some((other) => other.path === lock.path && other.shared === lock.shared);
    const net = last.held.some(isRetaken) ? { ...last, held: last.held.filter((lock) => !isRetaken(lock)) } : last;
    // A function that unlocks what it did not lock was entered with that lock held.
    for (const instr of expected.length > 0 ? func.instrs : []) {
      const { held, released } = locksAt.get(instr) ?? NO_LOCKS;
      const still = expected.filter(
        (lock) =>
          ![...held, ...released.filter(({ isCertain }) => isCertain)].some((other) => isSameClass(other, lock)),
      );
      locksAt.set(instr, { held: [...held, ...still.map(uncertain)], released });
    }

    const results = (func.info?.results ?? []).map((_, at) =>
      leastOwned(returns.flatMap(({ values }) => (values[at] && this.origins.ofValue(values[at])) ?? [])),
    );
    const behaviour = { net, results, locksAt, invocations: [], parameterCalls: [] };
    for (const instr of func.instrs)
      if (instr.op === "call") this.addRunsOf(instr, locksAt.get(instr) ?? NO_LOCKS, behaviour);
    return behaviour;
  }

  private afterCall(locks: Lockset, call: CallInstr): Lockset {
    const nets = this.netsOf(call);
    const [first, ...others] = nets;
    const operation = lockOperationOf(call);
    const changes = nets.flatMap(({ held, released }) => [...held, ...released]);
    // A type whose own `Lock` only sometimes takes a mutex is itself the lock.
    if (first && changes.length > 0 && (!operation || changes.every(({ isCertain }) => isCertain)))
      return within(locks, others.reduce(joinLocksets, first));
    if (operation && call.receiver) {
      const pointer = this.origins.ofValue(call.receiver) ?? this.origins.fresh(call);
      const lock = {
        path: pointer.then(POINTEE) ?? pointer,
        shared: operation.shared,
        isCertain: !operation.tries,
        call,
      };
      return operation.acquires ? acquire(locks, lock) : release(locks, lock);
    }
    // `defer s.lock()()` calls the unlock that it was handed.
    const value = call.callee.kind === "value" ? this.code.resolve(call.callee.value) : undefined;
    const giver = value?.op === "extract" ? value.tuple : value;
    return giver?.op === "call"
      ? this.netsOf(giver)
          .flatMap(({ held }) => held.map((lock) => ({ ...lock, isCertain: true })))
          .reduce(release, locks)
      : locks;
  }

  private netsOf(call: CallInstr): Lockset[] {
    return this.targets.of(call).map((target) => {
      const { net } = this.known(target.func);
      return net.held.length + net.released.length === 0
        ? NO_LOCKS
        : Behaviours.translateLocks(net, this.bindingsAt(call, target));
    });
  }

  private bindingsAt(call: CallInstr, target: Target): Invocation["bindings"] {
    const count = target.func.info?.signature.variadic && !call.spread ? target.func.info.params.length - 1 : undefined;
    return this.bind(
      target,
      call.args.slice(0, count).map((arg) => this.origins.ofValue(arg)),
    );
  }

  private bind({ func, receiver, through }: Target, args: ParameterCall["args"]): Invocation["bindings"] {
    const bindings = new Map(func.info?.params.map((param, at) => [param, args[at]]));
    const own = func.info?.receiver;
    if (!own) return bindings;
    let [path, type] = [receiver && this.origins.ofValue(receiver), through?.from ?? own.type];
    for (const field of through?.fields ?? []) {
      const struct = type.kind === "pointer" ? path?.then(POINTEE) : path;
      [path, type] = [struct?.then(this.origins.paths.field(pointee(type), field.name, field)), field.type];
    }
    const [has, wants] = [type, own.type].map(({ kind }) => kind === "pointer");
    return bindings.set(own, has === wants ? path : path?.then(wants ? ADDRESS : POINTEE));
  }

  private resultOf(call: CallInstr, index: number, result: Instr): AccessPath | undefined {
    const paths = this.targets.of(call).flatMap((target) => {
      const path = this.known(target.func).results[index];
      if (!path || path.root.kind === "opaque") return [];
      const bindings = this.bindingsAt(call, target);
      if (!isOwned(path)) return Behaviours.translate(path, bindings) ?? [];
      const made = this.origins.fresh(result);
      for (const [step, part] of path.then(POINTEE)?.children ?? []) {
        const mine = part.initialValue && made.then(POINTEE)?.then(step);
        if (mine && part.initialValue) mine.initialValue = Behaviours.translate(part.initialValue, bindings);
      }
      const [held, element] = [path.children?.get(ELEMENT)?.initialValue, made.then(ELEMENT)];
      if (held && element) element.initialValue = Behaviours.translate(held, bindings);
      return made;
    });
    return leastOwned(paths);
  }

  private addRunsOf(
    call: CallInstr,
    locks: Lockset,
    into: { invocations: Invocation[]; parameterCalls: ParameterCall[] },
  ): void {
    const byGo = call.mode === "go" ? "goroutine" : undefined;
    // A call whose result is used has most likely done its work by then.
    const isStatement = usersOf(call).length === 0;
    const runValue = (value: Instr, how: Omit<ParameterCall, "parameter">, isPossible = false): void => {
      const target = this.targets.behind(value);
      const root = target ? undefined : this.origins.ofValue(value);
      if (target)
        into.invocations.push({
          call,
          func: target.func,
          bindings: this.bind(target, how.args),
          locks: how.locks,
          spawns: how.spawns,
          goroutineLocks: how.goroutineLocks,
          isPossible,
          isHandedOver: isPossible && isStatement,
        });
      else if (root?.root.kind === "parameter" && !root.parent)
        into.parameterCalls.push({ ...how, parameter: root.root.variable });
    };
    /** What the callee does with the functions that it is given, or that it has captured. */
    const passOn = (
      func: Func,
      bindings: Invocation["bindings"],
      outer: Pick<Invocation, "locks" | "spawns">,
    ): void => {
      for (const inner of this.known(func).parameterCalls) {
        const own = Behaviours.translateLocks(inner.locks, bindings);
        const how = {
          args: inner.args.map((arg) => arg && Behaviours.translate(arg, bindings)),
          locks: (inner.spawns ?? outer.spawns) ? own : within(outer.locks, own),
          spawns: inner.spawns ?? outer.spawns,
          goroutineLocks: inner.spawns
            ? inner.goroutineLocks && Behaviours.translateLocks(inner.goroutineLocks, bindings)
            : outer.spawns && own,
        };
        const given = bindings.has(inner.parameter) ? argumentFor(call, func, inner.parameter) : undefined;
        if (given) runValue(given, how);
        else if (!bindings.has(inner.parameter)) into.parameterCalls.push({ ...how, parameter: inner.parameter });
      }
    };

    const targets = this.targets.of(call);
    for (const target of targets) {
      const bindings = this.bindingsAt(call, target);
      into.invocations.push({
        call,
        func: target.func,
        bindings,
        locks,
        spawns: byGo,
        isPossible: target.isPossible === true,
      });
      passOn(target.func, bindings, { locks, spawns: byGo });
    }
    if (targets.length > 0) return;
    if (call.callee.kind === "value")
      runValue(call.callee.value, { args: call.args.map((arg) => this.origins.ofValue(arg)), locks, spawns: byGo });

    const { runs, callsMethods = [], waits } = effectOf(call);
    for (const target of callsMethods.flatMap((name) =>
      call.args[0] ? this.targets.methodOf(call.args[0], name) : [],
    ))
      into.invocations.push({
        call,
        func: target.func,
        bindings: this.bind(target, []),
        locks,
        spawns: byGo,
        isPossible: false,
      });
    const once = runs === "at-once" && waits && call.receiver && this.origins.ofValue(call.receiver)?.then(POINTEE);
    for (const arg of call.args.filter((each) => coreType(each.type).kind === "func")) {
      // A literal that goes to unseen code is taken to run there and then. A method is more likely kept for later.
      if (runs === "in-turn" || calleeName(call) === "append" || (!runs && this.code.resolve(arg).op === "methodValue"))
        continue;
      const spawns = runs === "goroutine" ? runs : runs === "concurrently" ? "request" : byGo;
      const held = once
        ? acquire(locks, { path: once, shared: false, isCertain: false, call })
        : runs !== undefined || !isStatement
          ? locks
          : { ...locks, held: locks.held.map(uncertain) };
      if (runs ?? this.targets.behind(arg)) runValue(arg, { args: [], locks: held, spawns }, !runs && !byGo);
    }
  }
}
