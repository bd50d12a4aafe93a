import { explanationOf } from "../review/explanations.js";

/** What a message's words ask for. Any Go that comes with them is reviewed regardless. */
export type Intent =
  | { kind: "help" }
  | { kind: "review" }
  | {
      kind: "question";
      query: string;
      /** It began with `explain` or is a page's id, so the whole page is wanted. */
      wantsPage: boolean;
      /** As in "why does this hang?", which only the code under discussion can answer. */
      pointsAtCode: boolean;
    };

const MAX_QUERY_LENGTH = 2000;

const GREETING = /^(?:[\s,:]+|(?:hi|hello|hey|please|pls|ok|so|but|and|(?:can|could) you)\b)*/i;
const HELP = /^(?:-{0,2}help|usage|-h|what (?:can|do) you do|how do i use you)[\s.!?]*$/i;
const EXPLAIN = /^explain\b(?![.(])[\s:]*/i;
const QUESTION = /^(?:why|what|when|how|which|where|should|is|are|does|do|can)\b(?![.(])/i;
const GO_OUTPUT = /\.go:\d+|^(?:panic|fatal error):|WARNING: DATA RACE/m;
const POINTING = /\b(?:this|these|above|here|(?:my|the|that) (?:code|snippet|program))\b/i;
const ASKS_FOR_REVIEW = /\b(?:review|check|look|wrong|bugs?|problems?|issues?|mistakes?|think)\b/i;
/** A question made only of these has no subject of its own. */
const FILLER =
  /\b(?:why|what|how|is|it|that|so|not|does(?:n.t)?|do|i|come|mean|work|fail|fix|ok|right|please)\b|['’]s\b|\W/gi;

export function intentOf(text: string): Intent {
  const words = text.slice(0, MAX_QUERY_LENGTH).replace(GREETING, "").trim();
  if (HELP.test(words)) return { kind: "help" };

  const query = words.replace(EXPLAIN, "").replace(/^`([\w-]+)`$/, "$1");
  const wantsPage = EXPLAIN.test(words) || explanationOf(query.toLowerCase()) !== undefined;
  if (!wantsPage && !QUESTION.test(query) && !GO_OUTPUT.test(query)) return { kind: "review" };

  const pointsAtCode = POINTING.test(query) || query.replace(FILLER, "") === "";
  const isAboutMistakes = ASKS_FOR_REVIEW.test(query) && (pointsAtCode || query.split(/\s+/).length <= 4);
  if (!wantsPage && isAboutMistakes && !/^why/i.test(query)) return { kind: "review" };
  return { kind: "question", query, wantsPage, pointsAtCode };
}
