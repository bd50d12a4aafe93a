import type { Review, SourceFile } from "../../review/types.js";

/** A review, with the text of the files that its findings show. */
export interface Report extends Review {
  files: SourceFile[];
}

export function merge(parts: readonly Partial<Report>[]): Report {
  return {
    findings: parts.flatMap(({ findings = [] }) => findings),
    notes: parts.flatMap(({ notes = [] }) => notes),
    files: parts.flatMap(({ files = [] }) => files),
    lines: parts.reduce((sum, { lines = 0 }) => sum + lines, 0),
    hasGo: parts.some(({ hasGo }) => hasGo),
    concurrent: parts.some(({ concurrent }) => concurrent),
  };
}

/** There was Go, but none of it could be analysed. */
export const wasNotChecked = ({ lines, notes }: Review): boolean =>
  lines === 0 && notes.some((note) => note.incomplete);
