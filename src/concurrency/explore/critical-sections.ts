// Whether a lock can have a part in a hang. One that is always released without waiting for anything only delays others.
import { anyBelow, effectOf, searchAfter, type CallInstr, type Code, type Func, type Instr } from "../../flow/index.js";
import { coreType } from "../../go/index.js";
import { oncePer } from "../../remember.js";

/** Asking for the target of a call into another package would read that package. */
export function isOwn(call: Instr): boolean {
  if (call.op !== "call") return false;
  const { callee } = call;
  const pkg = callee.kind === "function" ? callee.func.pkg : callee.kind === "method" ? callee.method.pkg : undefined;
  return !pkg || pkg.reviewed || pkg.library;
}

const releases = (instr: Instr): instr is CallInstr => effectOf(instr).lock?.acquires === false;

const mayHoldCode = ({ type }: Instr): boolean => !["basic", "slice", "map"].includes(coreType(type).kind);

/** It may wait, or run code that we cannot name here. */
function mayWait(code: Code, instr: Instr): boolean {
  if (instr.op === "range") return ["chan", "func", "unknown"].includes(coreType(instr.operand.type).kind);
  if (instr.op !== "call") return ["send", "receive", "select", "gap"].includes(instr.op);
  if (instr.callee.kind === "builtin") return false;
  if (!isOwn(instr)) return true;
  const { lock, waits, runs, io, sealed } = effectOf(instr);
  if (lock) return lock.acquires;
  if (runs && instr.args.some(mayHoldCode)) return true;
  if (waits ?? io ?? /^(?:io|golang\.org\/x\/sync\/\w+)\./.test(instr.name)) return true;
  return instr.callee.kind === "value" ? !code.targetOf(instr) : instr.callee.kind === "interface" && !sealed;
}

/** False only if every function releases each lock that it takes, and neither waits nor takes another before that. */
export const mayHoldLockForLong = oncePer((code: Code): boolean => {
  const calleeOf = (instr: Instr): Func | undefined =>
    instr.op === "call" && isOwn(instr) ? code.targetOf(instr) : undefined;
  const waitsBelow = anyBelow<Func>(
    ({ instrs }) => instrs.flatMap((instr) => calleeOf(instr) ?? []),
    ({ instrs }) => instrs.some((instr) => mayWait(code, instr)),
  );
  const leadsToWait = (instr: Instr): boolean => {
    const callee = calleeOf(instr);
    return mayWait(code, instr) || (callee !== undefined && waitsBelow(callee));
  };
  const isHeldForLong = (lock: CallInstr): boolean => {
    // What was deferred earlier runs after such a release, and so outside the lock.
    const isDeferred = lock.block.instrs.some((next) => next.id > lock.id && releases(next) && next.mode === "defer");
    const ends = (instr: Instr): boolean => instr.op === "return" && !isDeferred;
    const verdictOn = (instr: Instr): "found" | "stop" | undefined =>
      releases(instr) && instr.mode === "call" ? "stop" : ends(instr) || leadsToWait(instr) ? "found" : undefined;
    return lock.mode !== "call" || searchAfter(lock, verdictOn) !== undefined;
  };
  return (
    code.all("call").some((call) => effectOf(call).lock?.acquires && isHeldForLong(call)) ||
    code.all("methodValue").some(({ method }) => /^R?Lock$/.test(method.name))
  );
});
