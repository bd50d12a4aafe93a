import {
  groupRaces,
  leavesLockingToCaller,
  subjectOf,
  type LazyInit,
  type RaceGroup,
  type Side,
} from "../../src/concurrency/index.js";
import { effectOf, isMain, isMutex, pathOf, shortName, type Func, type Instr } from "../../src/flow/index.js";
import { isExported } from "../../src/go/index.js";
import { lazyInitOf, racesOfKind } from "../shared/race-kinds.js";
import { storyOf } from "../shared/race-story.js";
import { raceRepairs } from "../shared/repairs/repairs.js";
import type { Context, Report, Rule, Timeline } from "../shared/rule.js";
import { callerAt, timelineOf, toldApart } from "../shared/timelines.js";
import { quote } from "../shared/words.js";

export const lazyInitRace: Rule = {
  id: "lazy-init-race",
  severity: "warning",
  needsRaceAnalysis: true,
  summary: "A shared value is checked and then set, with no lock around the check",
  *check(context) {
    const groups = groupRaces(racesOfKind(context, "lazy-init"), (race) => lazyInitOf(context, race));
    for (const init of context.concurrency.lazyInits()) {
      const group = groups.find(({ race }) => lazyInitOf(context, race) === init);
      if (group ?? showsIntent(context, init)) yield report(context, init, group);
    }
  },
};

/** A lock says that the code is meant for several goroutines, though none is in sight. */
function showsIntent(context: Context, init: LazyInit): boolean {
  const [{ concurrency }, { check, set, root }] = [context, init];
  const { func } = set.block;
  if (
    (root.role !== "receiver" && root.owner) ||
    func.parent ||
    isMain(func) ||
    (shortName(func) === "init" && !func.info?.receiver)
  )
    return false;
  if (comesBeforeLock(context, init)) return true;
  if (!isMutex(set.value.type) && !func.instrs.some((instr) => effectOf(instr).lock)) return false;
  // A lock that belongs to a value further off is held for that value.
  const isLocked = concurrency.locksAt(set).some(({ path }) => path.length <= 2);
  return (
    (isLocked || (isMutex(set.value.type) && !leavesLockingToCaller(func) && isOnWayToLock(context, func))) &&
    !concurrency.maySynchronizeBefore(check)
  );
}

/** A function that makes the mutex, where neither it nor a caller goes on to lock, is there to set the value up. */
const isOnWayToLock = ({ flow }: Context, func: Func): boolean =>
  func.info?.results.some(({ type }) => isMutex(type)) === true ||
  [func, ...flow.calls.callersOf(func).map(({ block }) => block.func)].some(({ instrs }) =>
    instrs.some((instr) => effectOf(instr).lock),
  );

/** An exported method calls the helper that fills a field, and only then takes its receiver's lock. */
function comesBeforeLock({ flow, concurrency }: Context, { check, set, root }: LazyInit): boolean {
  const { func } = set.block;
  // A mutex inside what the helper makes cannot be meant to guard the making.
  const field = pathOf(flow.code, set.place).steps.at(-1) ?? "";
  const isInside = (lock: Instr): boolean =>
    lock.op === "call" &&
    lock.receiver !== undefined &&
    "place" in lock.receiver &&
    pathOf(flow.code, lock.receiver.place).steps.includes(field);
  const locksNext = (call: Instr): boolean => {
    const caller = call.block.func;
    const lock = caller.instrs.find((instr) => instr.id > call.id && instr.op === "call");
    return (
      isExported(shortName(caller)) &&
      flow.code.methodOf(caller)?.owner === flow.code.methodOf(func)?.owner &&
      lock?.block === call.block &&
      effectOf(lock).lock?.acquires === true &&
      !isInside(lock) &&
      !concurrency.maySynchronizeBefore(call)
    );
  };
  return (
    root.role === "receiver" &&
    func.instrs.every((instr) => !effectOf(instr).synchronizes) &&
    !concurrency.maySynchronizeBefore(check) &&
    flow.calls.callersOf(func).some(locksNext)
  );
}

function report(context: Context, init: LazyInit, group: RaceGroup | undefined): Report {
  const { concurrency } = context;
  const { check, set } = init;
  const subject = quote(check.node);
  const story = group && storyOf(group);
  const starts = story?.related?.filter(({ label }) => /goroutine|subtest/.test(label)) ?? [];
  const wording = isMutex(set.value.type)
    ? {
        message: `two goroutines can both find ${subject} nil, and each make and lock its own mutex`,
        reason:
          "The check and the assignment are two steps, and no lock can guard them, since the lock is what they make.",
        advice: "Hold the mutex as a plain `sync.Mutex` field: its zero value is ready to use.",
      }
    : concurrency.locksAt(set).length > 0
      ? {
          message: `${subject} is checked here without the lock that guards its setting`,
          reason:
            "The first check races with the write under the lock, so a goroutine can see the value set before what it stands for is ready.",
          advice: "Use `sync.Once`, or do the check under the lock too.",
        }
      : {
          message: `two goroutines can both find ${subject} unset, and both set it`,
          reason:
            "The check and the assignment are two steps. Another goroutine can come between them, or see a value that is only half built.",
          advice: "Use `sync.Once`, or hold one lock around both the check and the assignment.",
        };
  return {
    at: check.node,
    kind: isMutex(set.value.type) ? "mutex" : "value",
    ...wording,
    label: "this check has no lock",
    related: [...starts, { at: set.node, label: "one goroutine sets it" }],
    goroutines: story?.goroutines ?? callersOf(init),
    causes: [subjectOf(check).key],
    repairs: () =>
      raceRepairs(context, group?.all.map(({ sides }) => sides) ?? [[sideAt(context, check), sideAt(context, set)]]),
  };
}

function sideAt({ concurrency }: Context, instr: Instr): Side {
  const writes = instr.op === "store";
  const locks = concurrency
    .locksAt(instr)
    .map(({ call, shared }) => ({ instr: call, shared, isCommon: false, holder: undefined }));
  return {
    instr,
    kind: writes ? "write" : "read",
    writes,
    locks,
    calls: [],
    spawn: undefined,
    adHocSync: undefined,
    receiverOf: undefined,
  };
}

/** Where no run shows the race, it is between two calls. */
function callersOf({ check, set }: LazyInit): Timeline[] {
  const caller = callerAt(check);
  return toldApart([
    timelineOf(
      caller,
      [{ instr: check, label: "finds it unset" }],
      [{ at: set.node, label: "sets it", role: "clash" }],
    ),
    timelineOf(caller, [], [{ at: check.node, label: "checks it with no lock", role: "clash" }]),
  ]);
}
