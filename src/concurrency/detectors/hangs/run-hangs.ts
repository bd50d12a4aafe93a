// The hangs that an exact run ended in.
import type { Sighting } from "../../explore/hang-search.js";
import { Channel, type Goroutine, type Run } from "../../machine/index.js";
import type { Hang } from "../../results/hang.js";
import type { Ending } from "./ending.js";
import { departuresFor, originsOf, partiesOf, takenLock } from "./parties.js";
import { blockPollers } from "./polling.js";
import { objectsOf, stuckIn } from "./stuck.js";
import { WaitGraph } from "./waits-for.js";

const waitsForLock = ({ waiting }: Goroutine): boolean => waiting?.on.kind === "lock" || waiting?.on.kind === "once";

/** Somebody is waiting for it to return. */
const isForeground = ({ spawn }: Goroutine): boolean => spawn?.how !== "go" && spawn?.how !== "callback";

export function hangsIn(run: Run, ending: Ending): Sighting<() => Hang>[] {
  blockPollers(run);
  const stuck = stuckIn(run);
  if (stuck.size === 0) return [];
  const graph = new WaitGraph(stuck);
  // A run that failed may have failed because of a deadlock, but what it left waiting is no leak.
  const hasFailed = run.goroutines.some(({ status }) => status === "halted");
  const isDeadlocked = [...stuck].some(isForeground);
  const leaked = hasFailed || isDeadlocked ? new Set() : ending.leakedIn(run, stuck);

  const sightings: Sighting<() => Hang>[] = [];
  const told = new Set<unknown>();
  for (const g of [...stuck].sort((a, b) => Number(isForeground(b)) - Number(isForeground(a)))) {
    if (told.has(g.instr) && !waitsForLock(g)) continue;
    const { chain, cycle } = graph.chainFrom(g);
    const last = chain.at(-1) ?? g;
    const ends = cycle.length > 0 ? cycle : [last];
    const involvesLock = ends.some(waitsForLock);
    const isDeadlock = involvesLock || (isForeground(g) && !hasFailed);
    const isLeak = leaked.has(last);
    if ((!isDeadlock && !isLeak) || ends.some(({ instr }) => told.has(instr))) continue;
    for (const { instr } of chain) told.add(instr);
    const first = involvesLock ? clearestOf(ends) : isDeadlock ? g : cycle.length > 0 ? (cycle[0] ?? g) : last;
    sightings.push({
      site: first.instr,
      sites: chain.map(({ instr }) => instr),
      since: Math.min(...ends.map(firstUseBy)),
      kind: ends.every(waitsForLock) ? "locks" : involvesLock ? "under-lock" : isDeadlock ? "other" : "leak",
      found: () => hangOf(graph, isDeadlock ? "deadlock" : "leak", first, chain),
    });
  }
  return sightings;
}

/** Of those that wait for each other: one that blocks while it holds a lock, else a second `RLock`. */
function clearestOf(cycle: readonly Goroutine[]): Goroutine {
  const clarity = (g: Goroutine): number =>
    Number(g.locks.length > 0) * 4 +
    Number(!waitsForLock(g)) * 2 +
    Number(g.waiting?.on.kind === "lock" && g.waiting.on.shared);
  return cycle.reduce((best, g) => (clarity(g) > clarity(best) ? g : best));
}

/** The step before which nothing bears on the wait. */
function firstUseBy({ run, waiting }: Goroutine): number {
  const steps = objectsOf(waiting?.on).map((object) =>
    object instanceof Channel ? object.bornAt : (run.events.find(({ objects }) => objects.includes(object))?.step ?? 0),
  );
  return steps.length > 0 ? Math.min(...steps) : 0;
}

function hangOf(graph: WaitGraph, kind: Hang["kind"], first: Goroutine, chain: readonly Goroutine[]): Hang {
  const at = chain.indexOf(first);
  const last = chain.at(-1) ?? first;
  const [party, ...others] = partiesOf(graph, [...chain.slice(at), ...chain.slice(0, at)]);
  if (!party) throw new Error("a hang has a party");
  const blocker = graph.blockerOf(first);
  const lock = blocker?.lock;
  const hasComeRound = blocker?.goroutine === first && lock?.instr === first.instr && lock.frame === first.frame;
  const isAbandoned = blocker?.goroutine.status === "finished" || hasComeRound || lock?.frame?.exit !== undefined;
  return {
    kind,
    parties: [party, ...others],
    departures: waitsForLock(last) || graph.blockerOf(last) ? [] : departuresFor(last),
    abandoned:
      lock && isAbandoned && (blocker.goroutine === first || chain.length === at + 1)
        ? { lock: takenLock(lock), exit: lock.frame?.exit }
        : undefined,
    objects: [...new Set([first, last].flatMap(originsOf))],
  };
}
