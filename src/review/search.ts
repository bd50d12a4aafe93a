import MiniSearch from "minisearch";
import { allExplanations, explanationOf, type Explanation } from "./explanations.js";

let index: MiniSearch<Explanation> | undefined;

/** The pages that answer a rule id, a question or an error message, best first. Empty if none fits. */
export function findExplanations(query: string): Explanation[] {
  const exact = explanationOf(query.trim().toLowerCase());
  if (exact) return [exact];
  if (!index) {
    index = new MiniSearch<Explanation>({ fields: ["title", "askedAs", "markdown"] });
    index.addAll(allExplanations());
  }
  return index
    .search(query.slice(0, 2000))
    .slice(0, 3)
    .flatMap(({ id }) => explanationOf(String(id)) ?? []);
}
