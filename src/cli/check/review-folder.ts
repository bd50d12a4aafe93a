import { decode, isBinary, MAX_BYTES_PER_CHARACTER } from "../../intake/encoding.js";
import { isGenerated } from "../../review/go-files.js";
import { MAX_FILE_LENGTH } from "../../review/limits.js";
import { review } from "../../review/review.js";
import type { Finding, Note, ReviewOptions, SourceFile } from "../../review/types.js";
import { causeOf } from "../cli-error.js";
import { readFileUpTo } from "../input.js";
import type { FileEntry } from "./folders.js";
import { merge, type Report } from "./report.js";

export const MAX_FILE_BYTES = (MAX_FILE_LENGTH + 1) * MAX_BYTES_PER_CHARACTER;

/** One folder's work, as plain data that can go to another thread. */
export interface Task {
  files: (FileEntry & { ignored: boolean })[];
  options: ReviewOptions;
}

export interface LoadedFile extends SourceFile {
  /** It lends its declarations to the others, but gets no findings. */
  lent: boolean;
}

export function reviewFolder(task: Task): Report {
  const { files, notes } = loadFiles(task);
  return merge([{ notes, hasGo: notes.length > 0 }, reviewFiles(files, task.options)]);
}

function loadFiles(task: Task): { files: LoadedFile[]; notes: Note[] } {
  const files: LoadedFile[] = [];
  const notes: Note[] = [];
  for (const { path, named, ignored } of task.files) {
    try {
      const { text } = decode(readFileUpTo(path, MAX_FILE_BYTES));
      if (isBinary(text)) throw new Error("it is not text");
      const reason = ignored ? "is ignored by `.goreview.yml`" : isGenerated(text) ? "is generated" : undefined;
      if (reason && named) notes.push({ file: path, message: `this file ${reason}, so it gets no findings` });
      files.push({ path, text, lent: reason !== undefined });
    } catch (error) {
      if (ignored) continue;
      notes.push({ file: path, message: `this file could not be read: ${causeOf(error)}`, incomplete: true });
    }
  }
  return { files, notes };
}

export function reviewFiles(files: readonly LoadedFile[], options: ReviewOptions): Report {
  const lent = files.filter((file) => file.lent);
  if (lent.length === files.length) return merge([{ hasGo: lent.length > 0 }]);

  const analysed = files.filter((file) => !file.lent || file.text.length <= MAX_FILE_LENGTH);
  const result = review(analysed, options);
  const lentPaths = new Set(lent.map(({ path }) => path));
  const findings = result.findings.filter(({ file }) => !lentPaths.has(file));
  const shown = new Set(findings.flatMap(filesOf));
  const lentLines = analysed.reduce((sum, file) => sum + (file.lent ? countLines(file.text) : 0), 0);
  return {
    ...result,
    findings,
    // A failed analysis is noted under the folder's first file, which may be a lent one.
    notes: result.notes.filter(({ file, message }) => !lentPaths.has(file) || /^the (?:analysis|rule) /.test(message)),
    lines: Math.max(0, result.lines - lentLines),
    files: files.filter(({ path }) => shown.has(path)).map(({ path, text }) => ({ path, text })),
  };
}

const filesOf = (finding: Finding): string[] =>
  [finding, ...finding.related, ...(finding.fix?.edits ?? [])].map(({ file }) => file);

const countLines = (text: string): number => text.trimEnd().split("\n").length;
