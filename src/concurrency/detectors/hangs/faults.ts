// The misuse of a channel, a lock or a `WaitGroup` that ended an exact run.
import type { Sighting } from "../../explore/hang-search.js";
import { Channel, type Fault, type Goroutine, type Run } from "../../machine/index.js";
import type { BadUnlock, ClosedChannel, NegativeCounter } from "../../results/hang.js";
import { actorOf, eventsOn, instrsOf, takenLock } from "./parties.js";
import { Reach } from "./reach.js";
import { isFromOutside } from "./stuck.js";

export type Misuse =
  | ({ kind: "closed" } & ClosedChannel)
  | ({ kind: "unlock" } & BadUnlock)
  | ({ kind: "negative-counter" } & NegativeCounter);

export function misusesIn(run: Run): Sighting<Misuse>[] {
  const { script, goroutines, events } = run;
  const g = goroutines.find(({ status }) => status === "halted");
  // A fault that was recovered from may be followed by some other end.
  if (!script?.fault || g?.instr !== script.fault.instr) return [];
  const { fault } = script;
  // The program is over by then.
  if (run.isWhole && goroutines[0]?.status === "finished") return [];
  const object = fault.kind === "closed" ? fault.channel : fault.cell;
  const isHeld = goroutines.some(({ locks }) => locks.some(({ cell }) => cell === object));
  // Unseen code may have added to the counter or taken the lock, but cannot open a channel again.
  const mayBeSetRight =
    fault.kind !== "closed" && !isHeld && (isFromOutside(object) || new Reach().add(script.exposed).has(object));
  // How many messages come from outside was a guess, and the `Add` may be for just that many.
  const countsGuessedMessages =
    fault.kind === "negative-counter" &&
    events.some(
      ({ goroutine, name, objects }) =>
        goroutine === g && name === "receive" && objects.some((each) => each instanceof Channel && each.isOpenToOthers),
    );
  const found = mayBeSetRight || countsGuessedMessages ? undefined : misuseOf(g, fault);
  const since =
    fault.kind === "closed"
      ? fault.channel.bornAt
      : (events.find(({ objects }) => objects.includes(object))?.step ?? 0);
  return found
    ? [{ site: g.instr, sites: [g.instr], since, kind: fault.kind === "closed" ? "closed" : "other", found }]
    : [];
}

function misuseOf(g: Goroutine, fault: Fault): Misuse | undefined {
  const { run, instr } = g;
  const actor = actorOf(g, g);
  switch (fault.kind) {
    case "closed": {
      const [close] = eventsOn(run, fault.channel, "close");
      const arm = instr.op === "select" ? instr.arms[fault.arm ?? 0]?.node : undefined;
      return (
        close && {
          kind: "closed",
          use: actor,
          sends: fault.arm !== undefined,
          arm,
          close: actorOf(close.goroutine, close),
          isSameGoroutine: close.goroutine === g,
        }
      );
    }
    case "unlock": {
      const held = run.goroutines.flatMap(({ locks }) => locks).find(({ cell }) => cell === fault.cell);
      return { kind: "unlock", unlock: actor, shared: fault.shared, held: held && takenLock(held) };
    }
    case "negative-counter":
      return {
        kind: "negative-counter",
        done: actor,
        adds: instrsOf(eventsOn(run, fault.cell, "Add")),
        holder: fault.cell.root.origin,
      };
  }
}
