import { MAX_ACCESSES } from "../../../limits.js";
import type { Race } from "../../results/race.js";
import { hasKnownGoroutine, isAccountable, type Occurrence } from "../../summaries/occurrences.js";
import { isWrite } from "../../summaries/sites.js";
import type { Summaries } from "../../summaries/summaries.js";
import { chainOf } from "../../summaries/summary-access.js";
import { runTogether } from "./concurrent-roots.js";
import { areOfOneStart, mayBeApart } from "./kept-apart.js";
import { isFilledBeforeStart, isUnderOnce, readsPublished } from "./publication.js";
import { mayBeAtFault } from "./set-up.js";
import { raceBetween } from "./sides.js";

/** Races on a location that no lock guards, between roots that the code shows to run at once. */
export function rootRaces(summaries: Summaries): Race[] {
  const { ordering } = summaries;
  return [...summaries.byLocation()].flatMap(([location, all]) => {
    // Two calls may be given other indices or keys, unless the asker has said otherwise.
    const isAssumed = ({ entry }: Occurrence): boolean => summaries.assumed.has(entry.func);
    const isExact = (each: Occurrence): boolean => isAssumed(each) || !each.access.path.isOneOfMany;
    const occurrences = all.filter(
      (each) =>
        isAccountable(each) &&
        hasKnownGoroutine(each.access) &&
        (isAssumed(each) || !location.isOneOfMany) &&
        !chainOf(each.access).some(({ via }) => via && summaries.behaviours.targets.isGuess(via.invocation)) &&
        !isFilledBeforeStart(summaries, each.access) &&
        mayBeAtFault(summaries, each),
    );
    const races: Race[] = [];
    for (const write of occurrences.filter(({ access }) => isWrite(access.site))) {
      for (const other of races.length < MAX_ACCESSES ? occurrences : []) {
        const isRacy =
          // A method that a `Once` runs is the same for each element that it is called on.
          isExact(other) &&
          (isExact(write) || isUnderOnce(write.access)) &&
          !summaries.shareLock(write.access, other.access) &&
          runTogether(summaries, write, other) &&
          !mayBeApart(summaries, write.access, other.access) &&
          !areOfOneStart(summaries, other.access, write.access) &&
          !readsPublished(summaries, other.access, write.access) &&
          !ordering.mayHaveTold(write.access, other.access);
        if (isRacy) races.push(raceBetween(write, other));
      }
    }
    return races;
  });
}
