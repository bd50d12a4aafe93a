// Locks that a function leaves held on some of its paths, releases twice, or releases in the wrong way.
import {
  groupBy,
  guardsOf,
  isProgram,
  operandsOf,
  variableIn,
  withClosures,
  type CallInstr,
  type Code,
  type Func,
  type Instr,
} from "../../../flow/index.js";
import { contains, ERROR, textOf, type Variable } from "../../../go/index.js";
import { LOCK_STATES } from "../../../limits.js";
import type { LockImbalance } from "../../results/hang.js";
import { POINTEE } from "../../summaries/access-path.js";
import { leavesLockingToCaller } from "../../summaries/conventions.js";
import { classOf } from "../../summaries/lockset.js";
import { ownTypeOf } from "../../summaries/sharing.js";
import type { Summaries } from "../../summaries/summaries.js";
import { handsOver } from "./lock-hand-over.js";
import { followLock } from "./lock-paths.js";
import { mutexOperationOf } from "./mutex-operations.js";

export function lockImbalances(summaries: Summaries): LockImbalance[] {
  const { code, behaviours } = summaries;
  // Where some function releases a lock that it did not take, another may return with it held on purpose.
  const handedOver = new Set(
    [...behaviours.targets.funcs].flatMap((func) =>
      func.instrs.some((instr) => mutexOperationOf(instr)?.acquires)
        ? []
        : behaviours.of(func).net.released.map(classOf),
    ),
  );
  return code.funcs.flatMap((func) => {
    const calls = func.instrs.filter((instr): instr is CallInstr => mutexOperationOf(instr) !== undefined);
    const byMutex =
      calls.length > 0 && !func.instrs.some(({ op }) => op === "gap") ? groupBy(calls, (call) => mutexText(call)) : [];
    const mixUp = mixUpIn(calls);
    if (mixUp) return [mixUp];
    return [...byMutex].flatMap(([, operations]) => {
      const pointer = operations[0]?.receiver && behaviours.origins.ofValue(operations[0].receiver);
      const mutex = pointer?.then(POINTEE);
      const key = mutex?.holder ?? mutex?.root;
      const isManagedElsewhere =
        handsOver(summaries, func, mutex) ||
        func.instrs.some((instr) => changesLockOutOfSight(summaries, instr, key, operations));
      return isManagedElsewhere || !isOneMutex(code, operations)
        ? []
        : imbalancesOf(code, func, operations, handedOver.has(key));
    });
  });
}

/** All that a function does with locks is to take one mutex of a struct, and to defer the unlock of another. */
function mixUpIn([lock, unlock, ...others]: readonly CallInstr[]): LockImbalance | undefined {
  if (!lock || !unlock || others.length > 0 || lock.block !== unlock.block) return undefined;
  const [mine, other] = [lock, unlock].map(({ receiver }) =>
    receiver?.op === "address" && receiver.place.kind === "field" && receiver.place.field ? receiver.place : undefined,
  );
  const isPair =
    lock.mode === "call" &&
    mutexOperationOf(lock)?.acquires &&
    unlock.mode === "defer" &&
    !mutexOperationOf(unlock)?.acquires;
  const isNext =
    lock.block.instrs.slice(lock.block.instrs.indexOf(lock) + 1).find(({ op }) => op === "call") === unlock;
  return isPair && isNext && mine && other && mine.name !== other.name && mine.base.type === other.base.type
    ? { kind: "wrong-mutex", lock, at: unlock, unlock: undefined }
    : undefined;
}

const mutexText = ({ node }: CallInstr): string =>
  node.kind === "call" && node.callee.kind === "selector" ? textOf(node.callee.operand) : "";

/** Whether the same words name the same mutex throughout: no variable in them moves on, as in hand-over-hand locking. */
function isOneMutex(code: Code, operations: readonly CallInstr[]): boolean {
  const variablesIn = (value: Instr): Variable[] => [
    ...("place" in value ? [variableIn(value.place) ?? []].flat() : []),
    ...operandsOf(value).flatMap(variablesIn),
  ];
  const [first = [], ...others] = operations.map(({ receiver }) => (receiver ? variablesIn(receiver) : []));
  const firstLock = Math.min(...operations.map(({ id }) => id));
  const isMoved = (variable: Variable): boolean =>
    code
      .mentionsOf(variable)
      .some(
        (instr) =>
          instr.op === "store" &&
          instr.place.kind === "variable" &&
          instr.id > firstLock &&
          instr.node.kind !== "incDec",
      );
  return (
    others.every((variables) => variables.every((variable, at) => variable === first[at])) &&
    !first.some(isMoved) &&
    !operations.some((call) => mutexOperationOf(call)?.tries)
  );
}

/** A callee, a literal or a method value that locks or unlocks it too, or unseen code that is given it. */
function changesLockOutOfSight(
  { behaviours }: Summaries,
  instr: Instr,
  key: unknown,
  operations: readonly Instr[],
): boolean {
  const changes = (func: Func): boolean => {
    const { held, released } = behaviours.of(func).net;
    return [...held, ...released].some((lock) => classOf(lock) === key);
  };
  if (instr.op === "closure") return withClosures(instr.func).some(changes);
  if (instr.op === "methodValue") return /Unlock$/.test(instr.method.name);
  if (instr.op !== "call" || operations.includes(instr)) return false;
  if (mutexOperationOf(instr)) {
    const other = instr.receiver && behaviours.origins.ofValue(instr.receiver)?.then(POINTEE);
    const isBalanced = instr.block.func.instrs.some(
      (each) =>
        each.op === "call" &&
        mutexText(each) === mutexText(instr) &&
        mutexOperationOf(each)?.acquires === !mutexOperationOf(instr)?.acquires,
    );
    // The same mutex may go by another name, such as a `Cond`'s `L`.
    return !isBalanced || (other?.holder === key && other?.isOneOfMany === false && other.root.kind !== "parameter");
  }
  const isUnpasted = instr.callee.kind === "unknown" && ownTypeOf(instr.receiver?.type)?.pkg.reviewed === true;
  const isLastStep = isUnpasted && (instr.mode !== "call" || instr.block.instrs.at(-1)?.op === "return");
  return isLastStep || behaviours.targets.of(instr).some(({ func }) => changes(func));
}

function imbalancesOf(
  code: Code,
  func: Func,
  operations: readonly CallInstr[],
  mayBeHandedOver: boolean,
): LockImbalance[] {
  const found: LockImbalance[] = [];
  const heldExits: { at: Instr; lock: CallInstr }[] = [];
  const releases = new Map<Instr, CallInstr>();
  const freeExits = new Set<Instr>();
  const skips = new Map<Instr, Instr>();
  const relocks: { call: CallInstr; held: CallInstr }[] = [];
  const isShared = (call: CallInstr): boolean => mutexOperationOf(call)?.shared === true;
  const isComplete = followLock(code, func, new Set(operations), {
    relock: (call, held) => relocks.push({ call, held }),
    unlock(call, { held, last }) {
      if (held) releases.set(held, call);
      if (held && isShared(held) !== isShared(call))
        found.push({ kind: "wrong-unlock", lock: held, at: call, unlock: undefined });
      else if (!held && last && last.unlock !== call)
        found.push({ kind: "unlocks-twice", lock: last.lock, at: call, unlock: last.unlock });
    },
    exit(at, { held, last }) {
      if (held) heldExits.push({ at, lock: held });
      else if (last) freeExits.add(at);
    },
    skip: (jump, held) => skips.set(held, jump),
  });
  if (!isComplete) code.limitsReached.add(LOCK_STATES, func);
  // One that begins by unlocking was entered with the lock held, and is to leave it so.
  const [first] = operations;
  if (first && !mutexOperationOf(first)?.acquires && !(first.mode === "defer" && operations[1]))
    return found.filter(({ kind }) => kind === "wrong-unlock");
  if (first?.mode === "defer" && mutexOperationOf(first)?.acquires) return [];

  for (const { call, held } of relocks) {
    const unlock = releases.get(held);
    if (call !== held || !unlock) continue;
    if (unlock.mode === "call") found.push({ kind: "loops-locked", lock: held, at: skips.get(held) ?? call, unlock });
    else if (unlock.block === call.block && isSameEachTime(call))
      found.push({ kind: "defers-in-loop", lock: held, at: unlock, unlock: undefined });
  }
  for (const { at, lock } of heldExits) {
    const unlock = releases.get(lock);
    const isByDesign = mayBeHandedOver
      ? !isFailure(at) || [...freeExits].every(isFailure)
      : leavesLockingToCaller(func) && !isFailure(at);
    const isTold = found.some((other) => other.lock === lock && other.kind === "loops-locked");
    if (unlock && !isByDesign && !isTold && !isProgram(func)) found.push({ kind: "returns-locked", lock, at, unlock });
  }
  return [...new Map(found.map((each) => [each.at, each])).values()];
}

/** Whether each iteration of its loop takes this lock, and the same mutex. A loop may also lock one shard after another. */
function isSameEachTime(lock: CallInstr): boolean {
  const { loop } = lock.block;
  const isFixed = (value: Instr): boolean => {
    const variable = "place" in value ? variableIn(value.place) : undefined;
    const isInside = variable?.decl !== undefined && loop !== undefined && contains(loop.node, variable.decl);
    return "place" in value && !isInside && operandsOf(value).every(isFixed);
  };
  const isConditional = guardsOf(lock).some(
    ({ branch }) => branch.node.kind === "if" && loop !== undefined && contains(loop.node, branch.node),
  );
  return lock.receiver !== undefined && isFixed(lock.receiver) && !mutexText(lock).includes("[") && !isConditional;
}

/** Whether a `return` gives an error. */
function isFailure(instr: Instr): boolean {
  const last = instr.op === "return" ? instr.values.at(-1) : undefined;
  return last?.type === ERROR && last.op !== "zero";
}
