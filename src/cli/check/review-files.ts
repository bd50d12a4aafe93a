import { MAX_FILE_LENGTH } from "../../review/limits.js";
import { review } from "../../review/review.js";
import type { Finding, ReviewOptions } from "../../review/types.js";
import type { LoadedFile } from "./load.js";
import { merge, type Report } from "./report.js";

export function reviewFiles(files: readonly LoadedFile[], options: ReviewOptions): Report {
  const lent = files.filter((file) => file.lent && file.text.length <= MAX_FILE_LENGTH);
  const own = files.filter((file) => !file.lent);
  if (own.length === 0) return merge([{ hasGo: files.length > 0 }]);

  // A failed analysis is noted under the first file, so that must not be a lent one.
  const result = review([...own, ...lent], options);
  const lentPaths = new Set(lent.map(({ path }) => path));
  const findings = result.findings.filter(({ file }) => !lentPaths.has(file));
  const shown = new Set(findings.flatMap(filesOf));
  const lentLines = lent.reduce((sum, { text }) => sum + text.trimEnd().split("\n").length, 0);
  return {
    ...result,
    findings,
    notes: result.notes.filter(({ file }) => !lentPaths.has(file)),
    lines: Math.max(0, result.lines - lentLines),
    files: files.filter(({ path }) => shown.has(path)).map(({ path, text }) => ({ path, text })),
    fixed: [],
  };
}

const filesOf = (finding: Finding): string[] =>
  [finding, ...finding.related, ...(finding.fix?.edits ?? [])].map(({ file }) => file);
