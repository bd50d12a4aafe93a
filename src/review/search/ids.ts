import SearchableMap from "minisearch/SearchableMap";
import { allExplanations } from "../explanations.js";

let ids: SearchableMap<string> | undefined;

const lettersOf = (text: string): string => text.toLowerCase().replace(/\P{L}/gu, "");

/** The page whose id or title the query is, whatever its case and separators, and allowing for a slip or two. */
export function pageCalled(query: string): string | undefined {
  ids ??= SearchableMap.from(
    allExplanations().flatMap(({ id, title }) => [id, title].map((name): [string, string] => [lettersOf(name), id])),
  ) as SearchableMap<string>;
  const letters = lettersOf(query.replace(/\b(?:goreview(?::ignore)?|explain|rules?|topics?)\b/gi, ""));
  if (letters.length > 60) return undefined;
  const near = [...ids.fuzzyGet(letters, 2)].filter(([name, [, edits]]) => edits < 2 || isSlip(letters, name));
  return near.sort(([, a], [, b]) => a[1] - b[1])[0]?.[1][0];
}

/** Two edits turn a short id into other words, `data-race` into `database`, unless they only swap letters. */
const isSlip = (typed: string, name: string): boolean =>
  name.length > 10 || typed.split("").sort().join("") === name.split("").sort().join("");
