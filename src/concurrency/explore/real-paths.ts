// Whether what an exact run showed can really happen, given all that the run had to guess.
import type { Instr } from "../../flow/index.js";
import { RUNS_PER_CHECK, SIZES } from "../../limits.js";
import type { Guess, Plan } from "../machine/index.js";
import { isFairToBlame } from "./fair-clients.js";
import { vary, type HangSearch, type Sighting, type Trial } from "./hang-search.js";

export function isOnRealPath<T>(search: HangSearch<T>, trial: Trial<T>, sighting: Sighting<T>): boolean {
  const { script, run } = trial;
  const { plan } = script;
  const { role } = search.entry;
  const { kind, site } = sighting;
  const dependsOnInput =
    role === "main"
      ? script.hasInput
      : role !== "test" && (role === "open" || !run.program.code.isWhole || script.hasInput);
  const showsAgain = ({ sightings }: Trial<T>): boolean => sightings.some(({ sites }) => sites.includes(site));

  if (search.entry.client && !isFairToBlame(search, search.entry.client, trial, sighting)) return false;
  // Another package keeps conditions among its own branches that our guesses at them may break.
  if ([...script.guesses.keys()].some(({ node }) => !run.program.code.isReviewed(node))) return false;
  if (kind !== "locks") {
    if (role === "test" && (script.hasStalled || script.hasGuessedTime)) return false;
    // Work that takes a known time does not miss a longer timeout. A function that leaks when it does is wrong all the same.
    if (script.hasStalled && kind !== "leak" && !dependsOnInput && !script.hasGuessedTime) return false;
  }
  if (kind !== "locks" && script.hasGuessedSize) {
    const isFree = role === "open" || (role === "main" && script.hasInput);
    const others = isFree ? SIZES.slice(SIZES.indexOf(plan.sizes) + 1) : SIZES.filter((sizes) => sizes !== plan.sizes);
    if (!others.every((sizes) => showsAgain(search.try(vary(plan, { sizes }))))) return false;
  }

  // One condition can go either way, or its author would not have written it. Of two, one may follow from the other.
  let allowance = dependsOnInput && kind !== "locks" ? 1 : 0;
  const since = role === "test" ? 0 : sighting.since;
  allowance -= script.assumptions.filter((step) => step >= since).length;
  const isDoubtful = ([at, guess]: [Instr, Guess]): boolean =>
    guess.canFlip &&
    guess.kind !== "random" &&
    (guess.kind !== "error" || role === "test") &&
    (guess.step >= since || (plan.flips.includes(at) && !dependsOnInput));
  const doubtful = [...script.guesses].filter(isDoubtful).map(([at]) => at);
  const known = new Set(script.guesses.keys());
  let runs = 0;

  /** What becomes of it once this guess is turned round, with any that only then come up. */
  const fateWithout = (at: Instr, base: Plan): "stays" | "not reached" | "mended" => {
    if (runs++ >= RUNS_PER_CHECK) return "mended";
    const flips = base.flips.includes(at) ? base.flips.filter((flip) => flip !== at) : [...base.flips, at];
    const other = search.try(vary(base, { flips }));
    if (!showsAgain(other)) {
      // Outside a test, a loop that can end does so some time.
      if (role !== "test" && [...other.script.parked.values()].includes(at)) return "stays";
      return other.run.events.some(({ instr }) => instr === site) ? "mended" : "not reached";
    }
    const fresh = [...other.script.guesses].filter((entry) => !known.has(entry[0]) && isDoubtful(entry));
    for (const [next] of fresh) known.add(next);
    const fates = fresh.map(([next]) => fateWithout(next, other.script.plan));
    return fates.find((fate) => fate === "mended") ?? fates.find((fate) => fate === "not reached") ?? "stays";
  };
  if (doubtful.length > RUNS_PER_CHECK) return false;
  let isConditional = false;
  for (const at of doubtful) {
    if (allowance < 0) return false;
    const fate = fateWithout(at, plan);
    if (fate !== "stays" && script.guesses.get(at)?.kind === "computed") return false;
    // The conditions on the way to the operation count as one, since its author meant it to be reached.
    if (fate === "mended" || (fate === "not reached" && !isConditional)) allowance--;
    isConditional ||= fate === "not reached";
  }
  return allowance >= 0;
}
