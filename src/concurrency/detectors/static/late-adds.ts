import { groupBy, guardsOf, type CallInstr } from "../../../flow/index.js";
import type { LateAdd } from "../../results/race.js";
import type { Summaries } from "../../summaries/summaries.js";

/** A goroutine that counts itself in a `WaitGroup` field, for which nothing counts it before it starts. */
export function lateAdds(summaries: Summaries): LateAdd[] {
  const { code, behaviours } = summaries;
  const calls = code
    .all("call")
    .filter(({ name, block }) => name.startsWith("sync.WaitGroup.") && behaviours.targets.funcs.has(block.func));
  const fieldOf = ({ receiver }: CallInstr): unknown => receiver && behaviours.origins.ofValue(receiver)?.lastField;
  return [...groupBy(calls, fieldOf)].flatMap(([field, own]) => {
    const named = (method: string): CallInstr[] => own.filter(({ name }) => name === `sync.WaitGroup.${method}`);
    const [wait] = named("Wait");
    const startsOf = ({ block }: CallInstr): CallInstr[] => {
      const uses = summaries.invocationsOf().get(block.func) ?? [];
      return uses.every(({ call, spawns }) => spawns && call.mode === "go") ? uses.map(({ call }) => call) : [];
    };
    const adds = [...named("Add"), ...named("Go")];
    // While any other `Add` holds the counter above zero, a goroutine may add itself.
    if (!field || !wait || adds.some((add) => startsOf(add).length === 0)) return [];
    // A goroutine that has taken a message from the waiter is past its `Add`.
    if (summaries.ordering.contextAt(wait).before.some(({ role }) => role === "delivered")) return [];
    return named("Add").flatMap((add) => {
      const [spawn] = startsOf(add);
      const countsItself = named("Done").some(({ block }) => block.func === add.block.func);
      const isFirst =
        guardsOf(add).length === 0 && !add.block.loop && summaries.ordering.contextAt(add).before.length === 0;
      return spawn && countsItself && isFirst ? [{ add, spawn, wait }] : [];
    });
  });
}
