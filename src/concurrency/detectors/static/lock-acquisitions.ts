// The locks that each function takes, itself or through its callees, and those that it holds by then.
import {
  argumentFor,
  BottomUp,
  calleeName,
  dispatchesOf,
  formattedBy,
  guardsOf,
  operandsOf,
  type Func,
  type Instr,
  type InstrOf,
} from "../../../flow/index.js";
import { familyOf } from "../../../go/index.js";
import { MAX_ACCESSES, MAX_LOCK_CALLS } from "../../../limits.js";
import { POINTEE, type AccessPath } from "../../summaries/access-path.js";
import { Behaviours, type Invocation } from "../../summaries/behaviour.js";
import { flagsTestedBefore } from "../../summaries/flags.js";
import { NO_LOCKS, signatureOfLocks, within, type Lock, type Lockset } from "../../summaries/lockset.js";
import { isOwned } from "../../summaries/origins.js";
import type { Summaries } from "../../summaries/summaries.js";
import { mutexOperationOf } from "./mutex-operations.js";

/** A lock that a function takes, itself or through its callees. */
export interface Acquisition {
  path: AccessPath;
  shared: boolean;
  instr: Instr;
  /** Outermost first. */
  calls: readonly Instr[];
  /** What the function holds, and has given up of its caller's, by then. */
  locks: Lockset;
}

/** `inner` is taken while `outer` is held. */
export interface Nesting {
  outer: Lock;
  inner: Acquisition;
}

interface Acquisitions {
  all: Acquisition[];
  nestings: Nesting[];
  /** Those through an interface or a function value, where another callee may run instead. */
  possible: Nesting[];
  /** Those where a callee holds the outer lock while it runs a function that it was given. */
  inCallbacks: Nesting[];
}

export function acquisitionsOf(summaries: Summaries): Acquisitions {
  const { behaviours, code } = summaries;
  const isFollowed = ({ spawns, isPossible }: Invocation): boolean => !spawns && !isPossible;
  const driver = new BottomUp<Func, Acquisition[]>({
    dependenciesOf: (func) =>
      behaviours
        .of(func)
        .invocations.filter(isFollowed)
        .map((invocation) => invocation.func),
    initial: [],
    summarize(func, summaryOf) {
      const all = acquisitionsIn(func, summaryOf).filter(
        ({ path, calls }) => !isOwned(path) && calls.length < MAX_LOCK_CALLS,
      );
      return [
        ...new Map(
          all.toReversed().map((each) => [`${each.path.id} ${each.shared} ${signatureOfLocks(each.locks).text}`, each]),
        ).values(),
      ].slice(-MAX_ACCESSES);
    },
    isSettled: () => true,
  });

  function acquisitionsIn(func: Func, summaryOf: (callee: Func) => Acquisition[]): Acquisition[] {
    const { locksAt, invocations } = behaviours.of(func);
    const own = func.instrs.flatMap((instr): Acquisition[] => {
      const operation = mutexOperationOf(instr);
      const path =
        instr.op === "call" && operation?.acquires && !operation.tries && instr.mode !== "go" && instr.receiver
          ? behaviours.origins.ofValue(instr.receiver)?.then(POINTEE)
          : undefined;
      return path && operation
        ? [{ path, shared: operation.shared, instr, calls: [], locks: locksAt.get(instr) ?? NO_LOCKS }]
        : [];
    });
    return [...own, ...invocations.filter(isFollowed).flatMap((each) => through(each, summaryOf(each.func)))];
  }

  function through(invocation: Invocation, acquisitions: readonly Acquisition[]): Acquisition[] {
    return acquisitions.flatMap((inner) => {
      const path = Behaviours.translate(inner.path, invocation.bindings);
      if (!path || isRuledOut(summaries, invocation, inner)) return [];
      const locks = within(invocation.locks, Behaviours.translateLocks(inner.locks, invocation.bindings));
      return [{ ...inner, path, locks, calls: [invocation.call, ...inner.calls] }];
    });
  }

  const nestingsOf = (func: Func, inner: Acquisition): Nesting[] =>
    inner.locks.held.flatMap((outer) =>
      outer.isCertain && outer.call.block.func === func && (inner.calls[0] ?? inner.instr) !== outer.call
        ? [{ outer, inner }]
        : [],
    );
  const follow = (invocation: Invocation): Acquisition[] => through(invocation, driver.of(invocation.func));
  const isLikely = (each: Invocation): boolean =>
    each.isPossible && !each.spawns && each.locks.held.length > 0 && !behaviours.targets.isGuess(each);

  const inCallback = (each: Invocation): Nesting[] => {
    const own = behaviours.of(each.call.block.func).locksAt.get(each.call)?.held ?? [];
    const lent = each.locks.held.filter((lock) => lock.isCertain && !own.includes(lock));
    return (lent.length > 0 && isFollowed(each) ? follow(each) : []).flatMap((inner) =>
      lent.filter((outer) => inner.locks.held.includes(outer)).map((outer) => ({ outer, inner })),
    );
  };

  const found: Acquisitions = { all: [], nestings: [], possible: [], inCallbacks: [] };
  for (const func of behaviours.targets.funcs) {
    if (!code.isReviewed(func)) continue;
    found.inCallbacks.push(...behaviours.of(func).invocations.flatMap(inCallback));
    if (behaviours.of(func).locksAt.size === 0) continue;
    const all = [
      ...acquisitionsIn(func, (callee) => driver.of(callee)),
      ...formattingIn(summaries, func).flatMap(follow),
    ];
    const possible = behaviours.of(func).invocations.filter(isLikely).flatMap(follow);
    found.all.push(...all);
    found.nestings.push(...all.flatMap((inner) => nestingsOf(func, inner)));
    found.possible.push(...possible.flatMap((inner) => nestingsOf(func, inner)));
  }
  return found;
}

/** The methods such as `String` that `fmt` or an encoder calls for this function while it holds a lock. */
function formattingIn({ behaviours, code }: Summaries, func: Func): Invocation[] {
  return [...behaviours.of(func).locksAt].flatMap(([call, locks]) => {
    if (call.op !== "call" || call.mode !== "call" || locks.held.length === 0) return [];
    return formattedBy(call).flatMap(({ value, format }) => {
      if (value.op !== "box" || value.value.type.kind !== "pointer") return [];
      const found = dispatchesOf(value.value.type, format).find(({ called, isWhole }) => called && isWhole);
      const method =
        found?.path.length === 0 && found.method.pointerReceiver ? code.funcOf(found.method.decl) : undefined;
      if (!method?.info?.receiver || !behaviours.targets.funcs.has(method)) return [];
      const bindings = new Map([[method.info.receiver, behaviours.origins.ofValue(value)]]);
      return [{ call, func: method, bindings, locks, spawns: undefined, isPossible: false }];
    });
  });
}

/** Whether the callee takes its lock only under a condition that this caller may know to be false. */
function isRuledOut({ behaviours }: Summaries, { func, call, locks }: Invocation, inner: Acquisition): boolean {
  const dependsOn = (value: Instr, test: (load: InstrOf<"load">) => boolean): boolean =>
    (value.op === "load" && test(value)) ||
    (value.op !== "call" && operandsOf(value).some((operand) => dependsOn(operand, test)));
  const isFixed = ({ place }: InstrOf<"load">): boolean => {
    const argument =
      place.kind === "variable" && place.variable.role === "param"
        ? argumentFor(call, func, place.variable)
        : undefined;
    return (
      argument !== undefined &&
      (["constant", "zero", "box"].includes(argument.op) || familyOf(argument.type) === "bool")
    );
  };
  // A field that is read before the lock is taken says whether to take it.
  const isState = (load: InstrOf<"load">): boolean =>
    load.place.kind === "field" && familyOf(load.type) === "bool" && locks.held.length > 0;
  const first = inner.calls[0] ?? inner.instr;
  return (
    guardsOf(first).some(({ condition }) => dependsOn(condition, (load) => isFixed(load) || isState(load))) ||
    (locks.held.length > 0 &&
      (flagsTestedBefore(first, behaviours, false).some(({ role }) => role !== "finds-unset") ||
        calleeName(call) === "sync.Once.Do"))
  );
}
