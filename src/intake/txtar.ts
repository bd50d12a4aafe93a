import { scan } from "./lines/scan.js";

const MARKER = /^-- (\S.{0,200}?) --$/;

export interface ArchivedFile {
  /** Undefined for the text before the first marker. */
  name: string | undefined;
  text: string;
}

/** Splits the Playground's format for several files, in which a line `-- name --` starts each. */
export function splitArchive(text: string): ArchivedFile[] {
  const raws = text.split("\n");
  const nameOn = (raw: string): string | undefined => MARKER.exec(raw.trimEnd())?.[1];
  if (!raws.some((raw) => /\.(?:go|mod)$/.test(nameOn(raw) ?? ""))) return [{ name: undefined, text }];
  // A Go file may hold such an archive in a raw string.
  if (!scan(raws).lines.some(({ raw, inLiteral }) => !inLiteral && nameOn(raw))) return [{ name: undefined, text }];

  const files: { name: string | undefined; lines: string[] }[] = [{ name: undefined, lines: [] }];
  for (const raw of raws) {
    const name = nameOn(raw);
    if (name === undefined) files.at(-1)?.lines.push(raw);
    else files.push({ name, lines: [] });
  }
  return files.map(({ name, lines }) => ({ name, text: lines.join("\n").replace(/(?<!\n)$/, "\n") }));
}
