import type { Finding, SourceFile } from "../../review/types.js";

/** A finding, with what it is known by when its lines have moved. */
export interface Found {
  finding: Finding;
  /** Its package, for showing its code. */
  files: readonly SourceFile[];
  /** The code that it points at, without white space. */
  code: string;
  /** Its line and the two beside it, which tell identical findings apart. */
  surroundings: string;
}

const squeezed = (lines: readonly string[]): string => lines.join("").replace(/\s+/g, "");

export function foundIn(files: readonly SourceFile[], findings: readonly Finding[]): Found[] {
  const split = new Map<string, string[]>();
  return findings.map((finding) => {
    const { file, line, column, endLine, endColumn } = finding;
    const lines = split.get(file) ?? files.find(({ path }) => path === file)?.text.split("\n") ?? [];
    split.set(file, lines);
    const span = lines
      .slice(line - 1, endLine)
      .map((text, at) => text.slice(at === 0 ? column - 1 : 0, line + at === endLine ? endColumn - 1 : undefined));
    return {
      finding,
      files,
      code: squeezed(span),
      surroundings: squeezed(lines.slice(Math.max(0, line - 2), line + 1)),
    };
  });
}

/** With its file, this is a finding's identity. */
export const essenceOf = ({ finding, code }: Found): string => `${finding.rule} ${finding.declaration} ${code}`;
