import type { Method, Variable } from "../../go/index.js";
import type { CallGraph } from "../calls.js";
import { inTestFile, outermost, type Code } from "../code.js";
import type { Func, Instr } from "../ir/ir.js";
import { once } from "../remember.js";
import type { Cell } from "./cell.js";
import { writes, type Access } from "./detector.js";
import { callerMayHoldLock, isCertainForOutsider, isOnWayOut, mayShareLock } from "./doubts.js";
import { explore, type Entry } from "./explore.js";
import type { FalseComfort, Spawn } from "./goroutine.js";
import { STEPS_PER_ENTRY, STEPS_PER_INSTRUCTION, STEPS_PER_PROGRAM } from "./limits.js";
import type { Run } from "./run.js";
import { Survey } from "./survey.js";
import { orderingFrom, unseenOrdering } from "./sync-events.js";

/** One of the two accesses of a race, as plain facts about the code. */
export interface Side {
  instr: Instr;
  kind: Access["kind"];
  writes: boolean;
  /** The calls that led to it in its goroutine, outermost first. */
  calls: Instr[];
  /** Absent for the entry point's own goroutine. */
  spawn: { how: Spawn["how"]; instr: Instr } | undefined;
  locks: { instr: Instr; shared: boolean; isCommon: boolean; holder: unknown }[];
  comfort: FalseComfort | undefined;
  receiverOf: Method | undefined;
}

export interface Race {
  sides: [Side, Side];
  /** The variable, field or allocation, the same for all races on it. */
  location: unknown;
  isMap: boolean;
}

export interface LoopCapture {
  variable: Variable;
  use: Side;
}

export interface LateAdd {
  add: Instr;
  spawn: Instr;
  wait: Instr | undefined;
}

export interface Races {
  races: Race[];
  captures: LoopCapture[];
  lateAdds: LateAdd[];
  /** Conflicts that were not reported, each with the operation that we could not see into. */
  excused: { access: Instr; by: Instr }[];
  /** Entry points that a limit kept us from following to their end. */
  unfinished: Func[];
  /** The functions that some run executed. */
  followed: ReadonlySet<unknown>;
  startsGoroutines: boolean;
}

export function findRaces(code: Code, calls: CallGraph): Races {
  const survey = new Survey(code, calls);
  const found: Races = {
    races: [],
    captures: [],
    lateAdds: [],
    excused: [],
    unfinished: [],
    followed: survey.reached,
    startsGoroutines: survey.spawns.length > 0,
  };
  let budget =
    STEPS_PER_PROGRAM + STEPS_PER_INSTRUCTION * code.funcs.reduce((sum, func) => sum + func.instrs.length, 0);

  const tried = new Set(survey.entries.toSorted((a, b) => Number(inTestFile(a)) - Number(inTestFile(b))));
  let waiting = tried.size + survey.spawns.length / 4;
  const hasMethodsForOutsiders = once(() =>
    code.funcs.some((func) => func.info?.receiver && survey.isForOutsiders(func)),
  );

  const analyse = (entry: Entry, forgivesLateAdds = false): void => {
    const races: Race[] = [];
    let isComplete = false;
    let leavesGoroutines = false;
    for (const { run, isFinished } of explore(
      survey,
      entry,
      Math.min(STEPS_PER_ENTRY, budget / Math.max(2, waiting)),
      forgivesLateAdds,
    )) {
      budget -= run.steps;
      isComplete ||= isFinished && !run.wentTooDeep && !run.hadTooMany;
      leavesGoroutines ||= run.goroutines.length > 1;
      races.push(...racesIn(run, entry, found));
      if (entry.as !== "probed") found.captures.push(...capturesIn(run));
      const late = entry.as === "probed" || forgivesLateAdds ? [] : run.lateAdds;
      found.lateAdds.push(
        ...late.flatMap(({ add, goroutine, wait }) =>
          goroutine.spawn ? [{ add, spawn: goroutine.spawn.instr, wait }] : [],
        ),
      );
      if (late.length > 0) {
        analyse(entry, true);
        return;
      }
    }
    found.races.push(...races);
    if (!isComplete && entry.as !== "probed") found.unfinished.push(entry.func);
    const mayBeProbed =
      entry.as === "call" && leavesGoroutines && !code.isWhole && !inTestFile(entry.func) && !entry.func.parent;
    if (mayBeProbed && hasMethodsForOutsiders()) analyse({ ...entry, as: "probed" }, forgivesLateAdds);
  };

  for (const func of tried) {
    analyse({ func, as: "call" });
    waiting--;
  }
  // A goroutine that no entry point came to is still looked at, from its own function with everything else unknown.
  for (const spawn of survey.spawns) {
    for (const func of [outermost(spawn.block.func), spawn.block.func]) {
      if (survey.reached.has(spawn) || tried.has(func)) continue;
      tried.add(func);
      analyse({ func, as: "call" });
    }
  }
  for (const func of code.isWhole ? [] : survey.unservedHandlers) analyse({ func, as: "handler" });
  return found;
}

function racesIn(run: Run, entry: Entry, found: Races): Race[] {
  return run.conflicts.flatMap((conflict): Race[] => {
    const { earlier, later } = conflict;
    if (entry.as === "probed" && !isCertainForOutsider(run, conflict)) return [];
    if (isOnWayOut(run, earlier) && isOnWayOut(run, later)) return [];
    if (
      mayShareLock(earlier, later) ||
      callerMayHoldLock(run, entry.func, earlier, later) ||
      callerMayHoldLock(run, entry.func, later, earlier)
    )
      return [];
    const unseen = unseenOrdering(run.events, earlier, later);
    if (unseen) {
      if (entry.as !== "probed") found.excused.push({ access: later.instr, by: unseen.instr });
      return [];
    }
    const cell = depthOf(earlier.cell) > depthOf(later.cell) ? earlier.cell : later.cell;
    const isMap = cell.isMap;
    return [{ sides: [sideOf(earlier, later), sideOf(later, earlier)], location: cell.origin, isMap }];
  });
}

const depthOf = (cell: Cell): number => (cell.parent ? 1 + depthOf(cell.parent) : 0);

function sideOf(access: Access, other: Access): Side {
  const { instr, kind, goroutine, receiverOf } = access;
  const comfort = other.goroutine.id < (access.comfort?.audience ?? 0) ? access.comfort : undefined;
  const calls: Instr[] = [];
  for (let frame = access.frame; frame?.caller && frame.call; frame = frame.caller) calls.unshift(frame.call);
  const locks = access.locks.map(({ instr: taken, shared, cell }) => ({
    instr: taken,
    shared,
    isCommon: other.locks.some((held) => held.cell === cell),
    holder: cell.root.origin,
  }));
  const spawn = goroutine.spawn && { how: goroutine.spawn.how, instr: goroutine.spawn.instr };
  return { instr, kind, writes: writes(kind), calls, spawn, locks, comfort, receiverOf };
}

function capturesIn(run: Run): LoopCapture[] {
  return run.captures.flatMap(({ earlier: overwrite, later: use }) => {
    const variable = use.cell.root.origin as Variable;
    return use.goroutine !== overwrite.goroutine && orderingFrom(run.events, use, overwrite)
      ? []
      : [{ variable, use: sideOf(use, overwrite) }];
  });
}
