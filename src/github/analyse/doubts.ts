import type { Note } from "../../review/types.js";

/** Such a note stands under the folder's first file, but concerns all of them. */
export const isAboutFolder = ({ message }: Note): boolean => /^the (?:analysis|rule) /.test(message);

const isAboutSyntax = ({ message }: Note): boolean => /did not parse|is nested past|bracket/.test(message);

/**
 * Whether a finding may be missing from this review that another commit's review has. Even a guess at a bracket can
 * hide one, but a file that the pull request does not touch is misread alike at every commit.
 */
export const mayHideFindings = (note: Note, isChanged: boolean): boolean =>
  isAboutSyntax(note) ? isChanged : note.incomplete === true;
