// What a run showed of the goroutines' order that the runs before it had not.
import type { Instr } from "../../flow/index.js";
import type { Run, Script, SyncEvent } from "../machine/index.js";

const mix = (hash: number, value: number): number => Math.imul(hash ^ value, 0x01000193) ^ (hash >>> 15);

/** Pairs of ids are kept as one number. */
const PAIR = 2 ** 15;

export interface News {
  /** One goroutine's operation on a channel, a lock or the like followed another's for the first time, or an arm was new. */
  hasNewOrder: boolean;
  /** An earlier run made the very same operations in the same order, and ended in the same places. */
  isRepeat: boolean;
}

export class Novelty {
  private readonly ids = new Map<Instr | undefined, number>();
  private readonly orders = new Set<number>();
  private readonly traces = new Set<number>();

  record({ events, goroutines }: Run, { selections }: Script): News {
    const { orders, traces } = this;
    const before = orders.size;
    const latest = new Map<object | undefined, SyncEvent>();
    let trace = 0;
    for (const event of events) {
      const id = this.idOf(event.instr);
      const last = latest.get(event.objects[0]);
      latest.set(event.objects[0], event);
      if (last && last.goroutine !== event.goroutine) orders.add(this.idOf(last.instr) * PAIR + id);
      trace = mix(mix(trace, id), event.goroutine.id);
    }
    for (const { instr, taken } of selections) {
      orders.add(-(this.idOf(instr) * PAIR + taken + 2));
      trace = mix(trace, taken);
    }
    for (const { status, instr } of goroutines) trace = mix(trace, status === "finished" ? -1 : this.idOf(instr));
    return { hasNewOrder: orders.size > before, isRepeat: traces.size === traces.add(trace).size };
  }

  /** A small number that is the same in all runs. */
  idOf(instr: Instr | undefined): number {
    let id = this.ids.get(instr);
    if (id === undefined) this.ids.set(instr, (id = this.ids.size));
    return id;
  }
}
