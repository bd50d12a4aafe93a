import { lexAlone, trackBrackets } from "../lines/lex.js";
import { readLine } from "../lines/read-line.js";
import { scan, type Line } from "../lines/scan.js";
import { goesOn, isTopLevelOnly } from "../lines/signs.js";

const HUNK_HEADER = /^@@ -(\d+)(?:,\d+)? \+\d+(?:,(\d+))? @@ ?(.*)/;

interface Hunk {
  /** The declaration that it starts in, as git prints it after the line numbers. */
  context: string;
  isNewFile: boolean;
  /** Its new side. */
  lines: string[];
}

/** The new side of a diff, with or without its headers. */
export function undiff(lines: readonly Line[]): string[] | undefined {
  if (lines.some(({ raw, inLiteral }) => !inLiteral && HUNK_HEADER.test(raw)))
    return fromHunks(lines.map(({ raw }) => raw));
  if (!lines.some((line, at) => isChangedLine(line, lines[at - 1]))) return undefined;

  const isMarked = ({ raw, inLiteral }: Line): boolean => !inLiteral && /^[+-]/.test(raw);
  const hasMargin = !lines.some(({ raw, kind }) => kind !== "prose" && /^(?:\t|\}|func |type )/.test(raw));
  return lines.flatMap((line) => {
    if (isMarked(line)) return line.raw.startsWith("+") ? line.raw.slice(1) : [];
    return hasMargin && line.raw.startsWith(" ") ? line.raw.slice(1) : line.raw;
  });
}

/** A line of Go starts with a sign only inside an expression or a literal. */
function isChangedLine({ raw, inLiteral, depth, kind }: Line, previous: Line | undefined): boolean {
  if (inLiteral || !/^[+-](?![+-])/.test(raw)) return false;
  const body = lexAlone(raw.slice(1)).masked;
  if (depth > 0 && /^(?:\t| {2})/.test(body)) return true;
  if (kind !== "prose" && goesOn(previous?.masked ?? "")) return false;
  const { statements, stop } = readLine(body);
  // One call after a dash is more likely an item in a list.
  const isItem = depth === 0 && /^- [\w.]+\(/.test(raw);
  return (
    !isItem && stop === undefined && statements.some((evidence) => evidence !== "weak") && !body.trimEnd().endsWith(",")
  );
}

function fromHunks(raws: readonly string[]): string[] {
  const result: string[] = [];
  let hunks: Hunk[] = [];
  let isGo = true;
  const flush = (): void => {
    for (const line of isGo ? joined(hunks) : []) result.push(line);
    hunks = [];
  };
  raws.forEach((raw, at) => {
    const header = HUNK_HEADER.exec(raw);
    const hunk = hunks.at(-1);
    const isFileHeader = (raw.startsWith("--- ") && raws[at + 1]?.startsWith("+++ ")) ?? false;
    if (header) hunks.push({ context: header[3]?.trim() ?? "", isNewFile: header[1] === "0", lines: [] });
    else if (hunk && !isFileHeader && /^(?:[ \t+\\}-]|$)/.test(raw)) {
      if (!/^[\\-]/.test(raw)) hunk.lines.push(raw.replace(/^[ +]/, ""));
    } else {
      flush();
      if (raw.startsWith("+++ ")) isGo = !/\.(?!go\b|mod\b|txt\b|orig\b|new\b)\w+(?:\t|$)/.test(raw.slice(0, 500));
      result.push(/^(?:\+\+\+|---) /.test(raw) ? "another file" : raw);
    }
  });
  flush();
  return result;
}

/** Joins one file's hunks. Those that start or end inside a declaration get its missing brackets, and `...`. */
function joined(hunks: readonly Hunk[]): string[] {
  const result: string[] = [];
  const open: string[] = [];
  let declaration = "";
  const closeTo = (depth: number): void => {
    while (open.length > depth) result.push("\t...", open.pop() ?? "");
  };
  for (const { context, isNewFile, lines } of hunks) {
    const depth = isNewFile ? 0 : depthAtStart(lines);
    closeTo(context !== "" && declaration.startsWith(context) ? depth : 0);
    if (depth > 0 && open.length === 0) {
      declaration = /[{(]$/.test(context) ? context : "func _() {";
      result.push(declaration);
      open.push(declaration.endsWith("(") ? ")" : "}");
    }
    while (open.length < depth) result.push("\t...", `${"\t".repeat(open.push("}") - 1)}if ... {`);
    if (depth > 0) result.push("\t...");
    for (const line of lines) result.push(line);
    for (const { masked, text } of scan(lines).lines) {
      if (isTopLevelOnly(masked) || masked.startsWith("type ")) [declaration, open.length] = [text, 0];
      trackBrackets(masked, open);
    }
    if (isNewFile) open.length = 0;
  }
  closeTo(0);
  return result;
}

/** By the indentation, as gofmt writes it. */
function depthAtStart(lines: readonly string[]): number {
  const first = lines.find((line) => line.trim() !== "") ?? "";
  const indent = first.slice(0, first.search(/\S|$/)).replaceAll("    ", "\t").length;
  return Math.min(indent, 10) + (/^\s*(?:[})]|case |default:)/.test(first) ? 1 : 0);
}
