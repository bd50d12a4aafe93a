import MiniSearch from "minisearch";
import { allExplanations, type Explanation } from "../explanations.js";
import { termOf, termsOf } from "./terms.js";
import { SUBJECT } from "./vocabulary.js";

const MAX_QUESTION_LENGTH = 2000;
/** What a page gains from the terms of its other cues, and from the best match of the text, beside its best cue. */
const OTHER_CUES = 0.5;
const TEXT = 2.5;
/** The discount on a cue that is met only in part. */
const PARTIAL = 0.6;
/** A runner-up needs this share of the best score. */
const RUNNER_UP = 0.5;

/**
 * A line of a page's "asked as" comment. A question meets it by having all of its words, in any order, inflection or
 * synonym; `a/b` takes either. A line in quotes is a title, read as a question is.
 */
interface Cue {
  page: string;
  slots: string[][];
}

interface Index {
  cues: Cue[];
  /** A term counts for more the fewer pages have it in a cue. */
  weights: Map<string, number>;
  text: MiniSearch<Explanation>;
}

let index: Index | undefined;

function buildIndex(): Index {
  const pages = allExplanations();
  const cues = pages.flatMap(cuesOf);
  const askers = new Map<string, Set<string>>();
  for (const { page, slots } of cues) {
    for (const term of slots.flat()) askers.set(term, (askers.get(term) ?? new Set<string>()).add(page));
  }
  const weights = new Map([...askers].map(([term, { size }]) => [term, 1 + Math.log(pages.length / size) / 2]));
  const text = new MiniSearch<Explanation>({
    fields: ["title", "summary", "markdown", "askedAs"],
    tokenize: termsOf,
    searchOptions: { boost: { title: 2, summary: 2, askedAs: 2 } },
  });
  text.addAll(pages.map((page) => ({ ...page, markdown: page.markdown.replace(/```[^]*?```|\(https:\S+\)/g, "") })));
  return { cues, weights, text };
}

function cuesOf({ id, askedAs }: Explanation): Cue[] {
  return (askedAs.match(/\S.*/g) ?? []).map((line) => ({
    page: id,
    slots: line.startsWith('"')
      ? [...new Set(termsOf(line))].map((term) => [term])
      : line.split(" ").map((slot) => slot.split("/").map(termOf)),
  }));
}

/**
 * The pages that answer a question in plain words, best first. Sharing words with a page is not enough, since every
 * question about Go does. The question must meet a cue in full, or be plainly about our subject and meet part of one.
 */
export function pagesForQuestion(fullQuestion: string): string[] {
  const question = fullQuestion.slice(0, MAX_QUESTION_LENGTH);
  const terms = new Set(termsOf(question));
  if (terms.size === 0) return [];
  const { cues, weights, text } = (index ??= buildIndex());
  const meetings = cues.flatMap((cue) => meet(cue, terms) ?? []);
  const matches = text.search(question);

  const onPages = new Set(matches.flatMap(({ queryTerms }) => queryTerms));
  const strangers = [...terms].filter((term) => !onPages.has(term)).length;
  // One word in common is chance when it stands among words that no page has, as in "horse race".
  const isAsked = meetings.some(({ found, share }) => share === 1 && (found.length > 1 || strangers < terms.size / 3));
  if (!isAsked && !isAboutSubject(terms)) return [];

  const ranked = matches.flatMap(({ id, score }) => {
    const own = meetings.filter(({ page }) => page === id);
    const textShare = score / (matches[0]?.score ?? score);
    return own.length > 0 ? { id: String(id), score: evidenceOf(own, weights) + TEXT * textShare } : [];
  });
  ranked.sort((a, b) => b.score - a.score);
  return ranked.filter(({ score }) => score >= RUNNER_UP * (ranked[0]?.score ?? 0)).map(({ id }) => id);
}

interface Meeting {
  page: string;
  /** The question's terms that the cue asks for. */
  found: string[];
  /** How much of the cue they are. */
  share: number;
}

function meet({ page, slots }: Cue, terms: ReadonlySet<string>): Meeting | undefined {
  const found: string[] = [];
  for (const slot of slots) {
    const term = slot.find((candidate) => terms.has(candidate) && !found.includes(candidate));
    if (term !== undefined) found.push(term);
  }
  const share = found.length / slots.length;
  return share >= 0.5 ? { page, found, share } : undefined;
}

function evidenceOf(meetings: readonly Meeting[], weights: Index["weights"]): number {
  const weigh = (terms: readonly string[]): number => terms.reduce((sum, term) => sum + (weights.get(term) ?? 0), 0);
  const best = Math.max(...meetings.map(({ found, share }) => weigh(found) * (share === 1 ? 1 : PARTIAL * share)));
  const all = weigh([...new Set(meetings.flatMap(({ found, share }) => (share === 1 ? found : [])))]);
  return best + OTHER_CUES * Math.max(0, all - best);
}

function isAboutSubject(terms: ReadonlySet<string>): boolean {
  const count = (words: string): number => words.split(/\s+/).filter((word) => terms.has(termOf(word))).length;
  const central = count(SUBJECT.central);
  const surprise = Math.min(count(SUBJECT.surprise), 1);
  return central + surprise > 0 && central + (count(SUBJECT.nearby) + surprise) / 2 >= 2;
}
