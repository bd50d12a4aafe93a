import { scan, type Line } from "../lines/scan.js";

/** As grep, pagers and debuggers, lists, and editors and `cat -n` write them. The first that fits a run is used. */
const GUTTERS = [
  /^\s*[\w./-]{1,200}\.go[:-]\d{1,6}[:-]/,
  /^\s*(?:=>\s*)?L?\d{1,6}\s{0,3}[|│┃:]/,
  /^\s*\d{1,6}[.)](?![.\d])/,
  /^\s*L?\d{1,6}/,
];

/** A run may skip these, as `nl` skips blank lines. */
const UNNUMBERED = /^\s*(?:\.{3}|…|--)?\s*$/;

/** Takes the numbers off each run of numbered lines that is mostly Go without them. */
export function unnumber(lines: readonly Line[]): string[] | undefined {
  const result = lines.map(({ raw }) => raw);
  let changed = false;
  for (let start = 0; start < lines.length; start++) {
    const first = lines[start];
    const gutter = first?.kind === "prose" && GUTTERS.find((candidate) => candidate.test(first.raw));
    if (!gutter) continue;
    let end = start + 1;
    while (end < lines.length && (gutter.test(result[end] ?? "") || UNNUMBERED.test(result[end]?.trim() ?? ""))) end++;
    const bare = withoutGutter(result.slice(start, end), gutter);
    if (isMostlyGo(bare)) {
      bare.forEach((line, at) => (result[start + at] = line));
      changed = true;
    }
    start = end - 1;
  }
  return changed ? result : withoutNumberLines(lines);
}

function withoutGutter(run: readonly string[], gutter: RegExp): string[] {
  const rests = run.map((line) => (gutter.test(line) ? line.replace(gutter, "") : undefined));
  const filled = rests.flatMap((rest) => (rest?.trim() ? rest : []));
  const isTab = filled.every((rest) => rest.startsWith("\t"));
  const width = isTab ? 1 : filled.reduce((least, rest) => Math.min(least, rest.search(/[^ \u00a0]/)), Infinity);
  return rests.map((rest, at) => rest?.slice(width) ?? run[at] ?? "");
}

function isMostlyGo(run: readonly string[]): boolean {
  if (!run.some((line) => /[({=]|\+\+|--|package|var|type/.test(line))) return false;
  // What is left may still be a diff, or be escaped.
  const lines = scan(run.map((line) => line.replace(/^ ?[+>-]|&\w{2,4};/g, ""))).lines;
  const count = (kind: string): number => lines.filter((line) => line.kind === kind).length;
  return count("code") > count("prose");
}

/** Copying from some web pages puts each number on a line of its own, between the lines of code. */
function withoutNumberLines(lines: readonly Line[]): string[] | undefined {
  const numbers = lines.flatMap(({ raw }, at) =>
    /^\s*\d{1,6}$/.test(raw.trimEnd()) ? { at, value: Number(raw) } : [],
  );
  const counting = numbers.filter(({ at, value }, index) =>
    [numbers[index - 1], numbers[index + 1]].some(
      (other) => other && Math.abs(other.value - value) === 1 && Math.abs(other.at - at) <= 3,
    ),
  );
  const isInCode = ({ at }: { at: number }): boolean => lines[at]?.kind === "code" && !lines[at].inLiteral;
  if (counting.length < 3 || !counting.some(isInCode)) return undefined;
  const dropped = new Set(counting.map(({ at }) => at));
  return lines.flatMap(({ raw }, at) => (dropped.has(at) ? [] : raw));
}
