// A goroutine that waits for its own end, as when a connection's loop calls the `Close` that waits for the loop.
import {
  baseOf,
  fieldKey,
  groupBy,
  guardsOf,
  loadedVariable,
  operandsOf,
  outermost,
  type CallGraph,
  type CallInstr,
  type Code,
  type Func,
  type Instr,
} from "../../../flow/index.js";
import { pointee } from "../../../go/index.js";
import { MAX_LOCK_CALLS } from "../../../limits.js";
import type { Hang, Need } from "../../results/hang.js";

const fieldOf = (operand: Instr | undefined): unknown =>
  operand && "place" in operand && operand.place.kind === "field" && operand.place.field
    ? fieldKey(operand.place.field)
    : undefined;

export function waitsForOwnEnd(code: Code, calls: CallGraph): Hang[] {
  const named = (name: string): CallInstr[] =>
    code.all("call").filter((call) => call.name === name && fieldOf(call.receiver) !== undefined);
  const waits = groupBy(named("sync.WaitGroup.Wait"), ({ receiver }) => fieldOf(receiver));
  return named("sync.WaitGroup.Done").flatMap((done) => {
    const { func } = done.block;
    if (
      done.mode !== "defer" ||
      !calls.callersOf(func).some(({ mode }) => mode === "go") ||
      !isOnOwnValue(func, done.receiver)
    )
      return [];
    return (waits.get(fieldOf(done.receiver)) ?? []).flatMap((wait) => {
      const way = wait.mode === "call" && wayToWait(calls, func, wait, wait.receiver, isForAnyArguments);
      // What is deferred before the `Done` runs after it.
      if (!way || (way[0] ?? wait).id < done.id) return [];
      const needs: Need = { kind: "wait-group", count: 1, adds: [], dones: [done] };
      return waitingForItself(loneHang(wait, way, needs));
    });
  });
}

/** A parameter may be there to say whether to wait. */
function isForAnyArguments(instr: Instr): boolean {
  const usesParameter = (value: Instr): boolean =>
    loadedVariable(value)?.role === "param" || operandsOf(value).some(usesParameter);
  return !guardsOf(instr).some(({ condition }) => usesParameter(condition));
}

/** Another value of the method's type has a goroutine of its own. One of another type is taken to be a part of this one. */
function isOwnValue(method: Func, value: Instr | undefined): boolean {
  const owner = outermost(method).info?.receiver?.type;
  if (!owner) return false;
  if (!value || pointee(value.type) !== pointee(owner) || loadedVariable(value)?.role === "receiver") return true;
  return value.op === "load" && value.place.kind === "field" && pointee(value.place.base.type) !== pointee(owner);
}

function isOnOwnValue(method: Func, field: Instr | undefined): boolean {
  const base = field && "place" in field ? baseOf(field.place) : undefined;
  return base?.kind === "deref" && isOwnValue(method, base.pointer);
}

/** The calls by which a method comes, in its own goroutine, to a wait on a field of its receiver. */
export function wayToWait(
  calls: CallGraph,
  method: Func,
  wait: Instr,
  field: Instr | undefined,
  isTaken: (instr: Instr) => boolean,
): Instr[] | undefined {
  const wayTo = (instr: Instr, depth: number): Instr[] | undefined => {
    if (instr.block.func === method) return [];
    for (const call of depth < MAX_LOCK_CALLS && isTaken(instr) ? calls.callersOf(instr.block.func) : []) {
      const way = call.mode !== "go" && isOwnValue(method, call.receiver) ? wayTo(call, depth + 1) : undefined;
      if (way) return [...way, call];
    }
    return undefined;
  };
  return isOnOwnValue(method, field) ? wayTo(wait, 0) : undefined;
}

export function loneHang(instr: Instr, calls: Instr[], needs: Need): Hang {
  const party = { instr, calls, spawn: undefined, needs, locks: [], waitsFor: undefined, blockedBy: undefined };
  return { kind: "deadlock", parties: [party], departures: [], abandoned: undefined, objects: [] };
}

export function waitingForItself(hang: Hang): Hang {
  hang.parties[0].waitsFor = hang.parties[0];
  return hang;
}
