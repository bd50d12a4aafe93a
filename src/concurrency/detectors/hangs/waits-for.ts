// For a goroutine that is stuck, the one that could have ended its wait.
import type { Goroutine } from "../../machine/index.js";
import { serves, usesOtherChannels, willDo } from "./future.js";
import { eventsOn } from "./parties.js";
import { Reach } from "./reach.js";
import { blockersOf, objectsOf, type Blocker } from "./stuck.js";

export class WaitGraph {
  private readonly edges = new Map<Goroutine, Blocker | undefined>();
  private readonly reaches = new Map<Goroutine, Reach>();

  constructor(readonly stuck: ReadonlySet<Goroutine>) {}

  /** The holder of a lock may have finished. Any other is stuck too. */
  blockerOf(g: Goroutine): Blocker | undefined {
    if (!this.edges.has(g)) this.edges.set(g, this.find(g));
    return this.edges.get(g);
  }

  /** `g`, the one that it waits for, and so on. The last ones may wait for each other, as the `cycle`. */
  chainFrom(g: Goroutine): { chain: Goroutine[]; cycle: Goroutine[] } {
    const chain: Goroutine[] = [];
    let next: Goroutine | undefined = g;
    for (; next && this.stuck.has(next) && !chain.includes(next); next = this.blockerOf(next)?.goroutine)
      chain.push(next);
    return { chain, cycle: next && chain.includes(next) ? chain.slice(chain.indexOf(next)) : [] };
  }

  private find(g: Goroutine): Blocker | undefined {
    const on = g.waiting?.on;
    if (!on) return undefined;
    if (on.kind === "parent-test") return g.spawn && { goroutine: g.spawn.parent, lock: undefined };
    if (on.kind === "lock" || on.kind === "once") {
      const blockers = blockersOf(g).filter(
        ({ goroutine }) => goroutine.status === "finished" || this.stuck.has(goroutine),
      );
      return blockers.find(({ goroutine }) => goroutine === g) ?? blockers[0];
    }
    const objects = objectsOf(on);
    const mayServe = (other: Goroutine): boolean =>
      other !== g &&
      other.instr !== g.instr &&
      objects.some((object) => this.reachOf(other).has(object)) &&
      ((on.kind === "wait-group" && other.spawn?.how === "callback") ||
        willDo(other, (instr) => serves(instr, on) && !usesOtherChannels(g.run.program.code, instr, objects)));
    const isKeptOut = (other: Goroutine): boolean =>
      g.locks.some(({ cell }) => other.waiting?.on.kind === "lock" && other.waiting.on.cell === cell);
    // A subscriber that has stopped reading needs the lock to say so.
    const isLeaving = (other: Goroutine): boolean =>
      on.kind === "channels" &&
      on.arms.every(({ sent }) => sent !== undefined) &&
      objects.some((object) => eventsOn(g.run, object, "receive").some(({ goroutine }) => goroutine === other));
    const others = [...this.stuck];
    const goroutine =
      others.find((other) => isKeptOut(other) && (mayServe(other) || isLeaving(other))) ?? others.find(mayServe);
    return goroutine && { goroutine, lock: undefined };
  }

  private reachOf(g: Goroutine): Reach {
    let reach = this.reaches.get(g);
    if (!reach) {
      reach = new Reach().addGoroutine(g).add(g.run.globals.values());
      this.reaches.set(g, reach);
    }
    return reach;
  }
}
