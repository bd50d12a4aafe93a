// Follows one mutex through one function, path by path, so that `if ok { Lock }` ... `if ok { Unlock }` adds up.
import {
  guardOnEdge,
  guardsOf,
  nilTest,
  solve,
  type Block,
  type CallInstr,
  type Code,
  type Func,
  type Instr,
} from "../../../flow/index.js";
import { textOf } from "../../../go/index.js";
import { LOCK_STATES } from "../../../limits.js";
import { mutexOperationOf } from "./mutex-operations.js";

/** What one path knows. */
export interface LockState {
  /** The call that took the lock, while it is held. */
  held: CallInstr | undefined;
  /** The latest call that took it, and the one that then released it. */
  last: { lock: CallInstr; unlock: CallInstr } | undefined;
  deferred: readonly CallInstr[];
  /** The conditions that the function tests more than once, as this path found them. */
  facts: ReadonlyMap<string, boolean>;
}

export interface LockEvents {
  relock(call: CallInstr, held: CallInstr): void;
  unlock(call: CallInstr, state: LockState): void;
  exit(instr: Instr, state: LockState): void;
  /** A `continue` with the lock held. */
  skip(jump: Instr, held: CallInstr): void;
}

/** Equal for two tests that must agree, unless something that they name is assigned in between. */
function factOf(condition: Instr, holds: boolean): [string, boolean] | undefined {
  if (condition.op === "load") return [textOf(condition.node), holds];
  if (condition.op !== "binary" || condition.node.kind !== "binary") return undefined;
  const { operator, node } = condition;
  const isNegated = operator === "!=";
  return [`${textOf(node.left)} ${isNegated ? "==" : operator} ${textOf(node.right)}`, holds !== isNegated];
}

/** False if the function has too many paths that differ. */
export function followLock(code: Code, func: Func, operations: ReadonlySet<Instr>, events: LockEvents): boolean {
  const tests = func.instrs.flatMap((instr) =>
    instr.op === "branch" ? (factOf(instr.condition, true)?.[0] ?? []) : [],
  );
  // Only a condition that decides whether one of them runs is worth remembering.
  const guards = [...operations].map((call) => guardsOf(call).map(({ condition }) => factOf(condition, true)?.[0]));
  const decides = (test: string): boolean => guards.some((own) => own.includes(test));
  const isFlag = (name: string): boolean =>
    func.instrs.some(
      (instr) => instr.op === "store" && instr.value.op === "constant" && textOf(instr.place.node) === name,
    );
  const tracked = new Set(tests.filter((test, at) => decides(test) && (tests.indexOf(test) !== at || isFlag(test))));

  function assigned(state: LockState, name: string, value: Instr): LockState {
    const mentionsIt = (fact: string): boolean => fact === name || fact.split(/[^\w.]+/).includes(name);
    const facts = new Map([...state.facts].filter(([fact]) => !mentionsIt(fact)));
    const constant = value.op === "constant" ? value.value : value.op === "zero" ? false : undefined;
    if (tracked.has(name) && typeof constant === "boolean") facts.set(name, constant);
    return facts.size + state.facts.size === 0 ? state : { ...state, facts };
  }

  function release(state: LockState, call: CallInstr, report: boolean): LockState {
    if (report) events.unlock(call, state);
    return { ...state, held: undefined, last: state.held ? { lock: state.held, unlock: call } : state.last };
  }

  function step(state: LockState, instr: Instr, report: boolean): LockState | undefined {
    if (instr.op === "declare" && tracked.size > 0) return assigned(state, instr.variable.name, instr.value);
    if (instr.op === "store" && tracked.size > 0) return assigned(state, textOf(instr.place.node), instr.value);
    if (instr.op === "runDefers")
      return state.deferred.reduceRight<LockState>((now, call) => run(now, call, report) ?? now, {
        ...state,
        deferred: [],
      });
    if (instr.op === "return" && report) events.exit(instr, state);
    if (instr.op === "call" && instr.mode === "call" && neverComesBack(code.targetOf(instr))) return undefined;
    if (instr.op !== "call" || !operations.has(instr)) return state;
    if (instr.mode === "defer")
      return state.deferred.includes(instr) ? state : { ...state, deferred: [...state.deferred, instr] };
    return run(state, instr, report);
  }

  /** Undefined if the call never returns, as a second `Lock` does not. */
  function run(state: LockState, call: CallInstr, report: boolean): LockState | undefined {
    if (!mutexOperationOf(call)?.acquires) return release(state, call, report);
    if (!state.held) return { ...state, held: call };
    if (report) events.relock(call, state.held);
    return undefined;
  }

  const through = ({ instrs }: Block, states: readonly LockState[], report: boolean): LockState[] =>
    states.flatMap(
      (start) =>
        instrs.reduce<LockState | undefined>((state, instr) => state && step(state, instr, report), start) ?? [],
    );
  let isComplete = true as boolean;
  const entries = solve<readonly LockState[]>(func, {
    start: [{ held: undefined, last: undefined, deferred: [], facts: new Map() }],
    transfer: (block, states) => through(block, states, false),
    alongEdge(from, to, states) {
      const guard = guardOnEdge(from, to);
      const [fact, holds] = (guard && factOf(guard.condition, guard.holds)) ?? [];
      const possible =
        fact === undefined || holds === undefined || !tracked.has(fact)
          ? states
          : states.flatMap((state) =>
              state.facts.get(fact) === !holds ? [] : { ...state, facts: new Map(state.facts).set(fact, holds) },
            );
      // A mutex that was locked through a pointer is not nil.
      const test = guard && nilTest(guard);
      const absent = test?.isNil ? textOf(test.value.node) : undefined;
      const left = possible.filter(({ held }) => !held?.receiver || textOf(held.receiver.node) !== absent);
      return left.length > 0 ? left : undefined;
    },
    join(known, added) {
      const all = new Map([...added, ...known].map((state) => [keyOf(state), state]));
      isComplete &&= all.size <= LOCK_STATES.max;
      return !isComplete || all.size === new Set(known.map(keyOf)).size ? known : [...all.values()];
    },
  });
  for (const [block, states] of isComplete ? entries : []) {
    const jump = block.instrs.at(-1);
    const isContinue = jump?.op === "jump" && jump.node.kind === "continue";
    for (const { held } of through(block, states, true)) if (held && isContinue) events.skip(jump, held);
  }
  return isComplete;
}

const keyOf = ({ held, last, deferred, facts }: LockState): string =>
  `${held?.id ?? ""} ${last?.lock.id ?? ""} ${last?.unlock.id ?? ""} ${deferred.map(({ id }) => id).join()} ${[...facts].sort().join()}`;

const neverComesBack = (func: Func | undefined): boolean =>
  func !== undefined && func.instrs.length > 0 && !func.instrs.some(({ op }) => op === "return");
