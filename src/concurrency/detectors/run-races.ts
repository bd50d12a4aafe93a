// Turns the conflicts of one run into races, as plain facts about the code.
import type { Instr } from "../../flow/index.js";
import type { Variable } from "../../go/index.js";
import type { Entry } from "../explore/entry-points.js";
import { writes, type Cell, type Run, type SyncEvent } from "../machine/index.js";
import type { Excused, LoopCapture, Race, Side } from "../results/race.js";
import {
  callerMayHoldLock,
  isCertainForOutsider,
  isOnWayOut,
  mayBeOrderedByCodeUnderTest,
  mayShareLock,
  restsOnGuessInTest,
} from "./benign-conflicts.js";
import type { Access, Conflict } from "./happens-before.js";
import { orderingFrom, unseenOrdering } from "./unseen-ordering.js";

export function racesIn(run: Run, conflicts: readonly Conflict[], entry: Entry, excused: Excused[]): Race[] {
  return conflicts.flatMap((conflict): Race[] => {
    const { earlier, later } = conflict;
    if (entry.as === "probed" && !isCertainForOutsider(run, conflict)) return [];
    if (isOnWayOut(run, earlier) && isOnWayOut(run, later)) return [];
    if (
      mayShareLock(earlier, later) ||
      mayBeOrderedByCodeUnderTest(run, earlier, later) ||
      restsOnGuessInTest(run, entry.func, earlier, later) ||
      callerMayHoldLock(run, entry.func, earlier, later) ||
      callerMayHoldLock(run, entry.func, later, earlier)
    )
      return [];
    const unseen = unseenOrdering(eventsThatMayOrder(run, later), earlier, later);
    if (unseen) {
      if (entry.as !== "probed") excused.push({ access: later.instr, by: unseen.instr });
      return [];
    }
    const cell = depthOf(earlier.cell) > depthOf(later.cell) ? earlier.cell : later.cell;
    const isMap = cell.isMap;
    return [{ sides: [sideOf(earlier, later), sideOf(later, earlier)], location: cell.origin, isMap }];
  });
}

/** Two senders on one connection are both doing input and output, so that alone shows no order between them. */
const eventsThatMayOrder = ({ events }: Run, { cell }: Access): SyncEvent[] =>
  cell.key === "#send" ? events.filter(({ unseen }) => unseen !== "io") : events;

const depthOf = (cell: Cell): number => (cell.parent ? 1 + depthOf(cell.parent) : 0);

function sideOf(access: Access, other: Access): Side {
  const { instr, operand, kind, goroutine, receiverOf } = access;
  const adHocSync = other.goroutine.id < (access.adHocSync?.goroutines ?? 0) ? access.adHocSync : undefined;
  const calls: Instr[] = [];
  for (let frame = access.frame; frame?.caller && frame.call; frame = frame.caller) calls.unshift(frame.call);
  const locks = access.locks.map(({ instr: taken, shared, cell }) => ({
    instr: taken,
    shared,
    isCommon: other.locks.some((held) => held.cell === cell),
    holder: cell.root.origin,
  }));
  const spawn = goroutine.spawn && { how: goroutine.spawn.how, instr: goroutine.spawn.instr };
  return { instr, operand, kind, writes: writes(kind), calls, spawn, locks, adHocSync, receiverOf };
}

export function capturesIn(run: Run, captures: readonly Conflict[]): LoopCapture[] {
  return captures.flatMap(({ earlier: overwrite, later: use }) => {
    const variable = use.cell.root.origin as Variable;
    return use.goroutine !== overwrite.goroutine && orderingFrom(run.events, use, overwrite)
      ? []
      : [{ variable, use: sideOf(use, overwrite) }];
  });
}
