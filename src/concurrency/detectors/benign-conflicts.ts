// Conflicts that a run showed, and that are harmless or may not happen in the real program.
import { inTestFile, isMain, shortName, type Func, type Instr } from "../../flow/index.js";
import { isExported } from "../../go/index.js";
import { leavesLockingToCaller } from "../summaries/conventions.js";
import { happensBefore, writes, type Cell, type Run } from "../machine/index.js";
import type { Access, Conflict } from "./happens-before.js";

/** Two goroutines that are both ending the program may trip over each other, to no one's harm. */
export function isOnWayOut({ program }: Run, access: Access): boolean {
  let { instr } = access;
  for (let { frame } = access; frame?.call; frame = frame.caller) {
    if (program.weightOf(instr.block) === 0) return true;
    instr = frame.call;
  }
  return false;
}

/**
 * A test's goroutine stores what the code under test gave it. That call may block until the test goes on, in ways that a
 * run with guessed values does not show, and the test's own race detector would have shown a real race.
 */
export function mayBeOrderedByCodeUnderTest(run: Run, a: Access, b: Access): boolean {
  const isUnderTest = (call: Instr): boolean => {
    const target = call.op === "call" && call.mode === "call" ? run.program.code.targetOf(call) : undefined;
    return target
      ? !inTestFile(target)
      : call.op === "call" && call.callee.kind === "interface" && !call.callee.method.pkg.library;
  };
  const followsIt = ({ instr, goroutine, adHocSync }: Access): boolean =>
    goroutine.spawn?.how === "go" &&
    !adHocSync &&
    instr.block.func.instrs.some((call) => call.id < instr.id && isUnderTest(call));
  return (
    run.hasGuessed &&
    a.instr !== b.instr &&
    [a, b].every(({ instr }) => inTestFile(instr.block.func)) &&
    (followsIt(a) || followsIt(b))
  );
}

/**
 * A test is run, often with the race detector. So where our run of it had to guess, or let a timeout pass, a conflict with
 * the code under test is likelier ours than theirs. It stands only if both sides are in that code, on a value that we saw made.
 */
export function restsOnGuessInTest(run: Run, entry: Func, a: Access, b: Access): boolean {
  const isInTest = (instr: Instr): boolean => inTestFile(instr.block.func);
  const meetsCodeUnderTest = ({ instr, goroutine, frame }: Access): boolean => {
    for (let at = frame; at; at = at.caller) if (!inTestFile(at.func)) return true;
    return !isInTest(instr) || (goroutine.spawn !== undefined && !isInTest(goroutine.spawn.instr));
  };
  const sides = [a, b];
  return (
    inTestFile(entry) &&
    (run.hasGuessed || sides.some(({ adHocSync }) => adHocSync?.kind === "timeout")) &&
    sides.some(meetsCodeUnderTest) &&
    sides.some(({ instr, cell }) => isInTest(instr) || cell.root.isForeign)
  );
}

/** Two locks that came from outside by different ways may be the same one. */
export const mayShareLock = (a: Access, b: Access): boolean =>
  a.locks.some((x) =>
    b.locks.some(
      (y) => x.cell.root !== y.cell.root && x.cell.root.isForeign && y.cell.root.isForeign && !(x.shared && y.shared),
    ),
  );

/** A helper may be called with the lock held that its goroutine takes. */
export function callerMayHoldLock(run: Run, entry: Func, own: Access, other: Access): boolean {
  if (own.goroutine.id !== 0 || isMain(entry) || (isExported(shortName(entry)) && !leavesLockingToCaller(entry)))
    return false;
  const firstUse = (cell: Cell): string | undefined =>
    run.events.find((event) => event.goroutine.id === 0 && event.objects.includes(cell))?.name;
  return other.locks.some(({ cell }) => cell.root.isForeign && firstUse(cell) !== "Lock");
}

/**
 * A caller that we made up may be breaking the type's rules, such as "only before Start" or "only after Wait".
 * No rule can excuse reading what a goroutine writes and never signals.
 */
export function isCertainForOutsider(run: Run, { earlier, later }: Conflict): boolean {
  const [outsider, worker] = earlier.goroutine.spawn?.how === "probe" ? [earlier, later] : [later, earlier];
  if (outsider.goroutine.spawn?.how !== "probe" || !worker.goroutine.spawn || worker.goroutine.spawn.how === "probe")
    return false;
  // A write may be a setting for before the start. The summaries know one that stops the goroutine.
  if (writes(outsider.kind)) return false;
  const canSignal = run.program.synchronizes(outermostFrame(worker) ?? worker.instr.block.func);
  return (
    !canSignal ||
    (worker.goroutine.status === "live" &&
      !canReturn(outermostFrame(worker)) &&
      !run.events.some(
        (event) =>
          event.goroutine === worker.goroutine &&
          event.signals &&
          event.objects.length > 0 &&
          happensBefore(worker, event.clock),
      ))
  );
}

function outermostFrame({ frame }: Access): Func | undefined {
  while (frame?.caller) frame = frame.caller;
  return frame?.func;
}

const canReturn = (func: Func | undefined): boolean =>
  func?.instrs.some((instr) => instr.op === "call" && instr.mode === "defer" && instr.callee.kind !== "method") ?? true;
