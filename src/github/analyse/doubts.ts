// What a review's notes mean for the findings that it lacks.
import type { Note } from "../../review/types.js";

/** The findings that may be missing from a review although another commit's review has them. */
export type Doubt = "none" | "races" | "all";

/** The rules that depend on the race analysis. */
const RACE_RULE = /-race$|^loop-capture$|^waitgroup-misuse$|^unguarded-access$/;

/** Such a note stands under the folder's first file, but concerns all of them. */
export const isAboutFolder = ({ message }: Note): boolean => /^the (?:analysis|rule) /.test(message);

/** A large package can have one at every commit. */
export const isAboutRaces = ({ message }: Note): boolean => message.startsWith("the race analysis ");

const isAboutSyntax = ({ message }: Note): boolean => /did not parse|is nested past|bracket/.test(message);

/** Even a guess at a bracket can hide a finding, but a file that is not changed is misread alike at every commit. */
export function doubtFrom(notes: readonly Note[], isChanged: (file: string) => boolean): Doubt {
  const hiding = notes.filter((note) => (isAboutSyntax(note) ? isChanged(note.file) : note.incomplete));
  if (hiding.length === 0) return "none";
  return hiding.every(isAboutRaces) ? "races" : "all";
}

export const isInDoubt = (rule: string, doubts: readonly Doubt[]): boolean =>
  doubts.includes("all") || (doubts.includes("races") && RACE_RULE.test(rule));
