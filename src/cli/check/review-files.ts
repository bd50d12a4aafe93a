import { MAX_FILE_LENGTH } from "../../review/limits.js";
import { review } from "../../review/review.js";
import type { Finding, Note, ReviewOptions } from "../../review/types.js";
import type { LoadedFile } from "./load.js";
import { merge, type Report } from "./report.js";

const PASTE_ADVICE = "this looks like code from a chat or a web page, which `--paste` can read";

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
  const advice = own
    .filter((file) => looksPasted(file, result.notes))
    .map(({ path }) => ({ file: path, message: PASTE_ADVICE }));
  return {
    ...result,
    findings,
    notes: [...result.notes.filter(({ file }) => !lentPaths.has(file)), ...advice],
    lines: result.hasGo ? Math.max(0, result.lines - lentLines) : 0,
    hasGo: result.hasGo || advice.length > 0,
    files: files.filter(({ path }) => shown.has(path)).map(({ path, text }) => ({ path, text })),
    fixed: [],
  };
}

const looksPasted = ({ path, text }: LoadedFile, notes: readonly Note[]): boolean =>
  notes.some(({ file, incomplete }) => file === path && incomplete) &&
  /^(?:```|\u00a0|@@ -|(?:>| {0,9}\d+)[ \t]{1,9}(?:func|type) )|[(,=] ?“|&lt;-|&amp;\w+\{/m.test(text);

const filesOf = (finding: Finding): string[] =>
  [finding, ...finding.related, ...(finding.fix?.edits ?? [])].map(({ file }) => file);
