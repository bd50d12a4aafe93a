import { step } from "./step.js";
import { Patience, type Goroutine } from "./goroutine.js";
import type { Run } from "./run.js";

/** Runs goroutines until none can go on. False if the run was stopped for taking too long. */
export function schedule(run: Run): boolean {
  for (let g = run.goroutines[0]; g; g = next(run, g)) {
    if (g.waiting) {
      g.answer = g.waiting.ready();
      g.waiting = undefined;
    }
    while (step(g)) if (run.isOverBudget) return false;
  }
  return true;
}

const canRun = (g: Goroutine): boolean => g.status === "live" && (!g.waiting || g.waiting.ready());

function next(run: Run, last: Goroutine): Goroutine | undefined {
  const { goroutines, choices } = run;
  const count = goroutines.length;
  if (choices.schedule === "child-first" || choices.schedule === "youngest-next")
    return goroutines.findLast(canRun) ?? mostImpatient(run);
  const start =
    choices.schedule === "parent-first" ? 0 : choices.schedule === "in-turn" ? last.id + 1 : choices.random(count);
  for (let offset = 0; offset < count; offset++) {
    const g = goroutines[(start + offset) % count];
    if (g && canRun(g)) return g;
  }
  return mostImpatient(run);
}

/** Everyone is waiting, so time passes, or someone gives up. */
function mostImpatient(run: Run): Goroutine | undefined {
  let first: Goroutine | undefined;
  let lowest: number = Patience.forever;
  for (const g of run.goroutines) {
    const fallback = g.status === "live" && g.waiting ? g.waiting.fallback() : Patience.forever;
    if (fallback < lowest) [first, lowest] = [g, fallback];
  }
  if (lowest < Patience.nextTurn) run.now = Math.max(run.now, lowest);
  return first;
}
