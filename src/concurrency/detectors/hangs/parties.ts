// Turns the goroutines of a hang into plain facts about the code.
import type { Instr } from "../../../flow/index.js";
import {
  Cell,
  Channel,
  resolve,
  type Arm,
  type Frame,
  type Goroutine,
  type HeldLock,
  type Run,
  type SyncEvent,
} from "../../machine/index.js";
import type { Actor, ChannelWait, Departure, Need, Party, TakenLock } from "../../results/hang.js";
import { leadsTo, serves } from "./future.js";
import { Reach } from "./reach.js";
import { objectsOf } from "./stuck.js";
import type { WaitGraph } from "./waits-for.js";

function callsTo(frame: Frame | undefined): Instr[] {
  return frame?.caller && frame.call ? [...callsTo(frame.caller), frame.call] : [];
}

export function actorOf({ spawn }: Goroutine, { instr, frame }: { instr: Instr; frame: Frame | undefined }): Actor {
  return { instr, calls: callsTo(frame), spawn: spawn && { how: spawn.how, instr: spawn.instr } };
}

export const takenLock = ({ instr, frame, shared }: HeldLock): TakenLock => ({ instr, calls: callsTo(frame), shared });

export const eventsOn = ({ events }: Run, object: object, name: string): SyncEvent[] =>
  events.filter((event) => event.name === name && event.objects.includes(object));

export const instrsOf = (events: readonly SyncEvent[]): Instr[] => [...new Set(events.map(({ instr }) => instr))];

/** A party for each goroutine of a chain, in its order. */
export function partiesOf(graph: WaitGraph, chain: readonly Goroutine[]): Party[] {
  const parties = chain.map((g): Party => {
    const { lock } = graph.blockerOf(g) ?? {};
    const locks = g.locks.map(takenLock);
    return { ...actorOf(g, g), needs: needOf(g), locks, waitsFor: undefined, blockedBy: lock && takenLock(lock) };
  });
  for (const [at, g] of chain.entries()) {
    const [party, blocker] = [parties[at], graph.blockerOf(g)];
    if (party && blocker) party.waitsFor = parties[chain.indexOf(blocker.goroutine)];
  }
  return parties;
}

function needOf({ run, waiting, instr }: Goroutine): Need {
  const on = waiting?.on;
  switch (on?.kind) {
    case "lock":
      return { kind: "lock", shared: on.shared };
    case "channels":
      return {
        kind: "channels",
        arms: on.arms.map((arm) => channelWaitOf(run, arm)),
        polled: polledArm(run, instr, on.arms),
      };
    case "wait-group": {
      const [adds, dones] = [eventsOn(run, on.cell, "Add"), eventsOn(run, on.cell, "Done")];
      return { kind: "wait-group", count: on.count(), adds: instrsOf(adds), dones: instrsOf(dones) };
    }
    case "cond":
      return { kind: "cond", missed: eventsOn(run, on.cell, "Signal").at(-1)?.instr };
    case "semaphore":
    case "parent-test":
      return { kind: on.kind };
    default:
      return { kind: "once" };
  }
}

/** A `select` that waits for only some of its arms, or has a `default`, is one that a loop polls. */
function polledArm({ script }: Run, instr: Instr, [first, ...others]: readonly Arm[]): number | undefined {
  if (instr.op !== "select" || !first || (!instr.hasDefault && instr.arms.length === others.length + 1))
    return undefined;
  return script?.selections.find(({ arms }) => arms.includes(first))?.arms.indexOf(first);
}

function channelWaitOf(run: Run, { channel, sent }: Arm): ChannelWait {
  const sends = channel ? eventsOn(run, channel, "send") : [];
  const capacity = resolve(channel?.capacity ?? 0);
  return {
    sends: sent !== undefined,
    channel: channel ? (channel.controls?.kind ?? "plain") : "nil",
    capacity: typeof capacity === "number" ? capacity : 0,
    made: run.program.code.all("call").find((call) => call === channel?.origin),
    messages: sends.filter(({ waits }) => waits).length,
    senders: [...new Map(sends.map((send) => [send.goroutine, send]))].map(([g, send]) => actorOf(g, send)),
  };
}

const MAX_DEPARTURES = 2;

/** The functions that could have ended a goroutine's wait and have returned, the most telling first. */
export function departuresFor(g: Goroutine): Departure[] {
  const { run, waiting } = g;
  const objects = objectsOf(waiting?.on);
  const reaches = (frame: Frame): boolean => {
    const reach = new Reach().addFrame(frame).add(run.globals.values());
    return objects.some((object) => reach.has(object));
  };
  const departure = (frame: Frame | undefined, of: Goroutine, arm?: Departure["arm"]): Departure[] =>
    frame?.exit
      ? [
          {
            ...actorOf(of, { instr: frame.exit, frame }),
            endsGoroutine: of.spawn !== undefined && frame === of.outermost,
            arm,
          },
        ]
      : [];

  const passedOver = (run.script?.selections ?? []).findLast(({ goroutine, arms, taken }) => {
    const isOurs = ({ channel }: Arm): boolean => channel !== undefined && objects.includes(channel);
    return goroutine !== g && arms.some(isOurs) && !arms.slice(taken, taken + 1).some(isOurs);
  });
  if (passedOver?.instr.op === "select" && passedOver.frame?.exit) {
    const { node, arms } = passedOver.instr;
    const fallback = node.kind === "select" ? node.clauses.find(({ comm }) => !comm) : undefined;
    return departure(passedOver.frame, passedOver.goroutine, arms[passedOver.taken]?.node ?? fallback);
  }

  const isAnswer = ({ name, objects: [object] }: SyncEvent): boolean =>
    name === "Done" || name === "Signal" || (name === "Unlock" && objects.some((each) => each === object));
  // A `Done` or a signal that was forgotten is nowhere in the code.
  const mayServe = (other: Goroutine, frame: Frame | undefined): boolean =>
    waiting !== undefined &&
    frame?.exit !== undefined &&
    (waiting.on.kind === "channels"
      ? frame.func.instrs.some(leadsTo(other, (instr) => instr !== g.instr && serves(instr, waiting.on)))
      : !run.events.some((event) => event.goroutine === other && isAnswer(event))) &&
    (reaches(frame) || (waiting.on.kind === "wait-group" && other.spawn?.parent === g));
  // Of several with one function, one that left early says most.
  const finished = run.goroutines
    .filter((other) => other.spawn && other.status === "finished")
    .toSorted((a, b) => (a.outermost?.exit?.id ?? 0) - (b.outermost?.exit?.id ?? 0));
  const partners = [...new Map(finished.toReversed().map((other) => [other.outermost?.func, other])).values()]
    .filter((other) => other.outermost?.func !== g.outermost?.func && mayServe(other, other.outermost))
    .flatMap((other) => departure(other.outermost, other));

  let starter = g.spawn?.frame;
  while (starter?.caller?.exit && reaches(starter.caller)) starter = starter.caller;
  return [...partners, ...(g.spawn ? departure(starter, g.spawn.parent) : [])]
    .filter(({ instr }, at, all) => all.findIndex((other) => other.instr === instr) === at)
    .slice(0, MAX_DEPARTURES);
}

/** What a wait is on, by the names that stay the same from run to run. A copy of a `WaitGroup` may have got its `Done`. */
export function originsOf({ run, waiting }: Goroutine): unknown[] {
  const on = waiting?.on;
  const own = objectsOf(on).flatMap((object) =>
    object instanceof Channel && object.controls?.by.length === 0 ? [] : [object.origin],
  );
  const signal = on?.kind === "wait-group" ? "Done" : on?.kind === "cond" ? "Signal" : undefined;
  const others = run.events.flatMap(({ name, objects }) => (name === signal ? objects : []));
  return [...new Set([...own, ...others.flatMap((object) => (object instanceof Cell ? [object.root.origin] : []))])];
}
