import { bySeriousness } from "../review/findings.js";
import { review } from "../review/review.js";
import type { Finding, Review, ReviewOptions, SourceFile } from "../review/types.js";
import { intake, type Paste } from "./intake.js";

export interface PasteReview extends Review {
  /** The Go that was found. The findings' lines count within these. */
  files: SourceFile[];
}

/** Finds the Go in a message and reviews it. It does no I/O, and runs in an analysis thread or the CLI. */
export function reviewPaste(paste: Paste, options: ReviewOptions = {}): PasteReview {
  const { files, programs, notes } = intake(paste);
  const reviews = programs.map(({ files: sources, goVersion, owns }) => {
    const result = review(sources, { ...options, goVersion: options.goVersion ?? goVersion, paste: true });
    if (!owns) return result;
    // What a version only borrowed is reported where it was written, and is not this version's to change.
    const findings = result.findings
      .filter((finding) => [finding, ...finding.related].some(owns))
      .map(({ fix, ...finding }): Finding => (fix?.edits.every(owns) ? { ...finding, fix } : finding));
    return { ...result, findings };
  });
  const findings = distinct(
    reviews.flatMap((result) => result.findings),
    ({ rule, file, line, column }) => [rule, file, line, column],
  );
  const wasAnalysed = reviews.some((result) => result.lines > 0);
  return {
    files,
    findings: findings.sort(bySeriousness),
    notes: distinct([...notes, ...reviews.flatMap((result) => result.notes)], ({ file, message }) => [file, message]),
    lines: wasAnalysed ? files.reduce((sum, { text }) => sum + text.trimEnd().split("\n").length, 0) : 0,
    // What was too large or out of reach may be Go: its sender needs the note, not usage help.
    hasGo:
      notes.some((note) => note.incomplete) ||
      reviews.some((result) => result.hasGo || result.notes.some((note) => note.incomplete)),
    concurrent: reviews.some((result) => result.concurrent),
  };
}

function distinct<T>(items: readonly T[], identity: (item: T) => unknown[]): T[] {
  const seen = new Set<string>();
  return items.filter((item) => seen.size < seen.add(JSON.stringify(identity(item))).size);
}
