// gofmt lines up the types and tags of neighbouring fields, the bodies of one-line functions, and comments at the
// ends of lines. A fix that adds or splits lines changes who is whose neighbour, so its result is parsed to find out.
import type { SpanEdit } from "../../../rules/shared/rule.js";
import { lineOf, parse, Source, walk, type File } from "../../go/index.js";
import { Patched } from "./patched.js";

interface Parsed {
  source: Source;
  files: readonly File[];
}

function parsed(path: string, text: string): Parsed {
  const source = new Source(path, text);
  return { source, files: parse(source).files };
}

/** The edits, with the padding that keeps the lines around them as gofmt would have them. A result that is among those
 * `known` by their text is not parsed again. */
export function tidy(edits: readonly SpanEdit[], known: ReadonlyMap<string, Parsed>): SpanEdit[] {
  return [...new Set(edits.map(({ at }) => at.source))].flatMap((source) => {
    const patched = new Patched(source, edits);
    const result = patched.edits.map((edit) => ({ ...edit }));
    const added: SpanEdit[] = [];
    const isUnformatted = /\{\r?$/m.test(source.text) && !/^\t/m.test(source.text);
    const paddings = isUnformatted
      ? []
      : paddingsOf(known.get(patched.text) ?? parsed(source.path, patched.text), patched);
    for (const { pos, end, width } of paddings.sort((a, b) => b.pos - a.pos)) {
      const spaces = " ".repeat(width);
      const inside = result.find(({ start, text }) => start <= pos && end <= start + text.length);
      const from = patched.originOf(end - 1) - (end - 1 - pos);
      const before = result.find(({ at }) => at.end === from);
      if (inside)
        inside.text = inside.text.slice(0, pos - inside.start) + spaces + inside.text.slice(end - inside.start);
      else if (before)
        Object.assign(before, {
          at: { source, pos: before.at.pos, end: from + end - pos },
          text: before.text + spaces,
        });
      else added.push({ at: { source, pos: from, end: from + end - pos }, text: spaces });
    }
    return [...result, ...added].map(({ at, text }) => ({ at, text }));
  });
}

/** Where each kind of column starts, from left to right. */
function columnsOf({ source, decls, comments }: File): number[][] {
  const [types, tags]: [number[], number[]] = [[], []];
  for (const decl of decls)
    walk(decl, (node) => {
      const fields = node.kind === "structType" && lineOf(node) < source.lineOf(node.end) ? node.fields : [];
      for (const { names, type, tag } of fields) {
        if (names.length > 0) types.push(type.pos);
        if (names.length > 0 && tag) tags.push(tag.pos);
      }
    });
  const bodies = decls.flatMap((decl) =>
    decl.kind === "func" && decl.body && source.lineOf(decl.end) === lineOf(decl) ? [decl.body.pos] : [],
  );
  const trailing = comments.filter(
    ({ pos }) => source.text.startsWith("//", pos) && source.locate(pos).column > source.indentAt(pos).length + 1,
  );
  return [types.sort((a, b) => a - b), bodies, tags, trailing.map(({ pos }) => pos)];
}

function paddingsOf({ source, files }: Parsed, { edits }: Patched): { pos: number; end: number; width: number }[] {
  const isNearEdit = (line: number): boolean =>
    edits.some(({ start, text }) => source.lineOf(start) - 1 <= line && line <= source.lineOf(start + text.length) + 1);
  const paddings: { pos: number; end: number; width: number }[] = [];
  /** By line: the columns so far, and how much their padding has grown. */
  const earlier = new Map<number, { count: number; growth: number }>();
  for (const column of files.flatMap(columnsOf)) {
    const runs: { line: number; pos: number; end: number; width: number; shape: string }[][] = [];
    for (const end of column) {
      const line = source.lineOf(end);
      const { count, growth } = earlier.get(line) ?? { count: 0, growth: 0 };
      const kept = source.text.slice(source.lineStart(line), end).trimEnd().length;
      const cell = {
        line,
        pos: source.lineStart(line) + kept,
        end,
        width: kept + growth,
        shape: `${source.indentAt(end)}${count}`,
      };
      const last = runs.at(-1)?.at(-1);
      if (last?.line === line - 1 && last.shape === cell.shape) runs.at(-1)?.push(cell);
      else runs.push([cell]);
    }
    for (const run of runs) {
      const isTouched = run.some(({ line }) => isNearEdit(line));
      const widest = Math.max(...run.map(({ width }) => width));
      for (const { line, pos, end, width: own } of run) {
        const width = isTouched && end > pos ? widest - own + 1 : end - pos;
        const { count, growth } = earlier.get(line) ?? { count: 0, growth: 0 };
        earlier.set(line, { count: count + 1, growth: growth + width - (end - pos) });
        if (width !== end - pos) paddings.push({ pos, end, width });
      }
    }
  }
  return paddings;
}
