// A loop that goes round on a ticker or a `default` until it is told to stop is waiting too, though it never blocks.
import {
  anyBelow,
  cancelsContext,
  effectOf,
  startsGoroutine,
  type Code,
  type Func,
  type Instr,
  type Loop,
} from "../../../flow/index.js";
import { contains } from "../../../go/index.js";
import { oncePer } from "../../../remember.js";
import {
  waitUntil,
  Wakeup,
  type Arm,
  type Awaited,
  type Frame,
  type Goroutine,
  type Run,
  type StaticFacts,
} from "../../machine/index.js";
import { serves, usesOtherChannels } from "./future.js";
import { objectsOf } from "./stuck.js";

/** Has each such goroutine that the run left parked wait for the arms that could end its loop. */
export function blockPollers(run: Run): void {
  const { script, program } = run;
  for (const [g, head] of script?.parked ?? []) {
    const { loop } = head.block;
    const own = script?.selections.filter(({ goroutine, frame }) => goroutine === g && frame === g.frame) ?? [];
    const last = own.at(-1);
    if (!g.spawn || loop?.node.kind !== "for" || last?.instr.op !== "select" || last.instr.block.loop !== loop)
      continue;
    const isTick = (at: number): boolean =>
      at < 0 || (last.arms[at]?.channel?.controls?.kind === "timer" && own.some(({ taken }) => taken === at));
    const awaited = last.arms.flatMap((_, at) => (isTick(at) ? [] : at));
    const arms = last.arms.filter((_, at) => !isTick(at));
    const on: Awaited = { kind: "channels", arms };
    if (arms.length === 0 || !isTick(last.taken) || arms.some((arm) => mayBeReady(g, arm))) continue;
    if (!onlyPolls(program, loop, last.instr, awaited) || !isMeantToEnd(g, on)) continue;
    g.instr = last.instr;
    g.waiting = waitUntil(on, () => false, Wakeup.forever);
  }
}

const mayBeReady = (g: Goroutine, { channel, sent }: Arm): boolean =>
  sent !== undefined ||
  channel?.closedAt !== undefined ||
  (channel !== undefined && (channel.buffer.length > 0 || channel.partnerFor(g, true) !== undefined));

/** Outside the cases that it waits for, the loop has no way out and does nothing that could end anybody's wait. */
function onlyPolls(program: StaticFacts, loop: Loop, select: Instr, awaited: readonly number[]): boolean {
  const clauses = select.node.kind === "select" ? select.node.clauses.filter(({ comm }) => comm) : [];
  const isAwaited = ({ node }: Instr): boolean =>
    clauses.some((clause, at) => awaited.includes(at) && contains(clause, node));
  const isQuiet = (instr: Instr): boolean => {
    if (instr === select || isAwaited(instr)) return true;
    if (instr.op === "branch")
      return (
        clauses.some((clause) => clause === instr.condition.node) ||
        instr.block.successors.every((next) => program.staysIn(loop, next))
      );
    const target = instr.op === "call" ? program.code.targetOf(instr) : undefined;
    return !mayAct(program.code, instr) && !(target && actsIn(program.code)(target));
  };
  return loop.head.func.instrs.every((instr) => !program.staysIn(loop, instr.block) || isQuiet(instr));
}

/** It may end a wait or the program. Locks, atomics and sleeps do neither. */
function mayAct(code: Code, instr: Instr): boolean {
  if (instr.op !== "call") return ["send", "receive", "select", "gap", "closure"].includes(instr.op);
  const { synchronizes, lock, atomic, ends } = effectOf(instr);
  if (lock ?? atomic ?? instr.name === "time.Sleep") return false;
  const isDynamic = instr.callee.kind === "interface" || (instr.callee.kind === "value" && !code.targetOf(instr));
  return isDynamic || startsGoroutine(instr) || instr.name === "close" || (synchronizes ?? ends) !== undefined;
}

const actsIn = oncePer((code: Code) =>
  anyBelow<Func>(
    ({ instrs }) => instrs.flatMap((instr) => (instr.op === "call" && code.targetOf(instr)) || []),
    ({ instrs }) => instrs.some((instr) => mayAct(code, instr)),
  ),
);

/** Many such loops are to run as long as the process, with at most a deferred stop. This one's starter does more. */
function isMeantToEnd({ run, spawn }: Goroutine, on: Awaited): boolean {
  const stops = (instr: Instr): boolean => {
    if (!serves(instr, on) || usesOtherChannels(run.program.code, instr, objectsOf(on))) return false;
    if (instr.op !== "call") return true;
    return instr.mode === "call" && (cancelsContext(instr) || instr.name === "close");
  };
  const hasStop = (frame: Frame | undefined): boolean =>
    frame !== undefined && (frame.func.instrs.some(stops) || hasStop(frame.caller));
  return hasStop(spawn?.frame);
}
