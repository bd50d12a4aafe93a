import { effectNamed, methodName, usersOf, type Func, type Instr } from "../../../flow/index.js";
import { POINTEE, type AccessPath } from "../../summaries/access-path.js";
import type { Summaries } from "../../summaries/summaries.js";
import { mutexOperationOf } from "./mutex-operations.js";

/** Whether a function gives a mutex, or its `Unlock`, to other code, which may release it out of our sight. */
export function handsOver({ behaviours }: Summaries, func: Func, mutex: AccessPath | undefined): boolean {
  const isMutexAt = (pointer: Instr): boolean => behaviours.origins.ofValue(pointer)?.then(POINTEE) === mutex;
  const locksIt = (user: Instr): boolean =>
    user.op === "call" && user.mode !== "go" && mutexOperationOf(user) !== undefined;
  return func.instrs.some((instr) =>
    instr.op === "methodValue"
      ? effectNamed(methodName(instr.method)).lock?.acquires === false
      : instr.op === "address" && isMutexAt(instr) && !usersOf(instr).every(locksIt),
  );
}
