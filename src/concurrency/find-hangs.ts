import type { CallGraph, Func, Instr } from "../flow/index.js";
import {
  HANG_STEPS_FOR_TESTS,
  HANG_STEPS_PER_ENTRY,
  STEPS_PER_EXACT_RUN,
  STEPS_PER_FULL_RUN,
  STEPS_PER_UNPROMPTED_FULL_RUN,
} from "../limits.js";
import { Ending } from "./detectors/hangs/ending.js";
import { misusesIn, type Misuse } from "./detectors/hangs/faults.js";
import { hangsIn } from "./detectors/hangs/run-hangs.js";
import { unwaitedIn } from "./detectors/hangs/unwaited.js";
import { hangEntries, type HangEntry } from "./explore/hang-entries.js";
import { HangSearch, type Detect, type Sighting, type Trial } from "./explore/hang-search.js";
import { isOnRealPath } from "./explore/real-paths.js";
import { Channel, resolve, type Run, type StaticFacts } from "./machine/index.js";
import type { BadUnlock, ClosedChannel, Hang, NegativeCounter, Unwaited } from "./results/hang.js";

/** What the exact runs showed. */
export interface Hangs {
  hangs: Hang[];
  closedChannels: ClosedChannel[];
  badUnlocks: BadUnlock[];
  negativeCounters: NegativeCounter[];
  unwaited: Unwaited[];
}

/** What the runs that looked for races have learnt. */
export interface Leads {
  /** The entry points in which some goroutine was left waiting, perhaps only because a loop was cut short. */
  stuck: ReadonlySet<Func>;
  /** The `go` statements whose goroutines are counted too late. Whatever follows from that is the same mistake. */
  uncounted: ReadonlySet<Instr>;
}

/** Adds what a run showed to the results. */
type Keep = (found: Hangs) => void;

/** A sighting that rests on a guess may come up again on a better path, but not for ever. */
const MAX_CHECKS = 3;

export const noHangs = (): Hangs => ({
  hangs: [],
  closedChannels: [],
  badUnlocks: [],
  negativeCounters: [],
  unwaited: [],
});

export function findHangs(program: StaticFacts, calls: CallGraph, leads: Leads, budget: number): Hangs {
  const found = noHangs();
  const reported = new Set<Instr>();
  let left = budget;

  /** Searches from one entry point. Returns the runs with loops in full, if those are worth making. */
  const explore = (entry: HangEntry, share: number): (() => void) | undefined => {
    const search = new HangSearch(program, entry, detectorsFor(entry, leads));
    const checks = new Map<Instr, number>();
    let fullSteps = 0;
    let hasFound = false;
    const examine = (trial: Trial<Keep>): void => {
      fullSteps = Math.max(fullSteps, stepsForFullRuns(entry, trial, leads));
      for (const sighting of trial.sightings) {
        const { site, sites } = sighting;
        const count = checks.get(site) ?? 0;
        hasFound ||= reported.has(site);
        if (reported.has(site) || count >= MAX_CHECKS) continue;
        checks.set(site, count + 1);
        if (!isOnRealPath(search, trial, sighting)) continue;
        for (const each of sites) reported.add(each);
        sighting.found(found);
        hasFound = true;
      }
    };
    // A value that is ended wrongly is so under any schedule.
    for (const trial of search.trials(entry.client?.purpose === "ends" ? 0 : share)) examine(trial);
    const { steps } = search;
    left -= steps;
    const isWorthFullRuns = (): boolean => fullSteps > 0 && !hasFound;
    if (!isWorthFullRuns()) return undefined;
    return () => {
      for (const trial of search.fullTrials(fullSteps)) {
        examine(trial);
        if (!isWorthFullRuns()) break;
      }
      left -= search.steps - steps;
    };
  };

  const exploreAll = (entries: readonly HangEntry[]): void => {
    const fullRuns = entries.flatMap((entry, at) => {
      // A literal that a run got to, and in a whole program any such function, has been seen with the values that it really has.
      const isSeen =
        (program.code.isWhole || entry.func.parent !== undefined) &&
        entry.role !== "test" &&
        program.reached.has(entry.func);
      // Most entry points need less than an even share, so each may take nearly two.
      const share = Math.min(HANG_STEPS_PER_ENTRY, (2 * left) / (entries.length - at + 1));
      return (left > 0 && !isSeen && explore(entry, share)) || [];
    });
    // These can take all that is left, so they wait until every entry point has had its turn.
    for (const runInFull of fullRuns) if (left > 0) runInFull();
  };

  const entries = [...hangEntries(program, calls)];
  exploreAll(entries.filter(({ role, client }) => role !== "test" && !client));
  exploreAll(entries.filter(({ client }) => client));
  left = Math.min(left, HANG_STEPS_FOR_TESTS);
  exploreAll(entries.filter(({ role }) => role === "test"));
  return found;
}

function stepsForFullRuns({ func, role, client }: HangEntry, { run, script }: Trial<Keep>, { stuck }: Leads): number {
  // A test that hangs every time would not have been kept.
  if (!script.wasShortened || role === "test" || client) return 0;
  if (script.shortenedBy === 1) return STEPS_PER_EXACT_RUN;
  if (stuck.has(func) || run.goroutines.length === 1) return STEPS_PER_FULL_RUN;
  if (wouldOverflow(run, script.shortenedBy)) return STEPS_PER_FULL_RUN;
  return run.steps * script.shortenedBy <= STEPS_PER_UNPROMPTED_FULL_RUN ? STEPS_PER_UNPROMPTED_FULL_RUN : 0;
}

/** Nobody has read from some channel, and at this rate its buffer is too small. */
function wouldOverflow({ events }: Run, factor: number): boolean {
  const read = new Set(events.flatMap(({ name, objects }) => (name === "receive" ? objects : [])));
  return events.some(
    ({ objects: [channel] }) =>
      channel instanceof Channel &&
      !read.has(channel) &&
      channel.buffer.length * factor > Number(resolve(channel.capacity)),
  );
}

function detectorsFor({ role }: HangEntry, { uncounted }: Leads): Detect<Keep> {
  const keeping = <T>(sightings: Sighting<T>[], keep: (found: Hangs, result: T) => unknown): Sighting<Keep>[] =>
    sightings.map((sighting) => ({ ...sighting, found: (found) => void keep(found, sighting.found) }));
  return () => {
    const ending = new Ending(role === "main" || role === "test");
    return {
      observer: ending,
      sightingsIn: (run) =>
        run.goroutines.some(({ spawn }) => spawn && uncounted.has(spawn.instr))
          ? []
          : [
              ...keeping(misusesIn(run), keepMisuse),
              ...keeping(hangsIn(run, ending), ({ hangs }, hang) => hangs.push(hang())),
              ...keeping(unwaitedIn(run, ending), ({ unwaited }, late) => unwaited.push(late)),
            ],
    };
  };
}

function keepMisuse(found: Hangs, misuse: Misuse): void {
  if (misuse.kind === "closed") found.closedChannels.push(misuse);
  else if (misuse.kind === "unlock") found.badUnlocks.push(misuse);
  else found.negativeCounters.push(misuse);
}
