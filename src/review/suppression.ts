import { lineOf, textOf, type File, type Span } from "../go/index.js";

const IGNORE = /^\/\/\s*goreview:ignore\b(?:\s+([\w-]+(?:\s*,\s*[\w-]+)*))?/;
const NOLINT = /^\/\/\s*nolint(?::\s*([\w-]+(?:\s*,\s*[\w-]+)*)|(?![\w:]))/;

interface Directive {
  /** Absent for all rules. */
  rules: string[] | undefined;
  firstLine: number;
  lastLine: number;
}

/**
 * A directive after code covers that line. Alone on its line it covers the next line of code, and all of the
 * declaration if one starts there. Above the package clause it covers the file.
 */
export function suppressionsOf(file: File): (rule: string, at: Span) => boolean {
  const directives = file.comments.flatMap((comment) => directiveIn(file, comment) ?? []);
  return (rule, at) => {
    const line = lineOf(at);
    return directives.some(
      ({ rules, firstLine, lastLine }) => firstLine <= line && line <= lastLine && (rules?.includes(rule) ?? true),
    );
  };
}

function directiveIn(file: File, comment: Span): Directive | undefined {
  const text = textOf(comment);
  const ignore = IGNORE.exec(text);
  const nolint = NOLINT.exec(text);
  const linters = nolint?.[1]?.split(/\s*,\s*/);
  if (!ignore && (!nolint || (linters && !linters.includes("goreview") && !linters.includes("all")))) return undefined;
  const rules = ignore?.[1]?.split(/\s*,\s*/);
  if (file.packageName && comment.end < file.packageName.pos) return { rules, firstLine: 1, lastLine: Infinity };

  const { source } = file;
  const standsAlone = source.lineStart(lineOf(comment)) + source.indentAt(comment.pos).length === comment.pos;
  const toNextCode = /(?:\s|\/\/.*){0,5000}/y;
  toNextCode.lastIndex = comment.end;
  const firstLine = standsAlone && toNextCode.test(source.text) ? source.lineOf(toNextCode.lastIndex) : lineOf(comment);
  const decl = file.decls.find((candidate) => lineOf(candidate) === firstLine);
  return { rules, firstLine, lastLine: decl ? source.lineOf(decl.end) : firstLine };
}
