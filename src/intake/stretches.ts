import type { Block } from "./fences.js";
import { scan, type Line, type Scanned } from "./lines/scan.js";
import { hasForeignSyntax, isDistinctlyGo, readsAsProse } from "./lines/signs.js";
import { undiff } from "./wrappers/diffs.js";
import { unescape } from "./wrappers/escapes.js";
import { unnumber } from "./wrappers/line-numbers.js";
import { unmark, unquote } from "./wrappers/quotes.js";

/** Consecutive lines that are all Go, or all something else. */
interface Stretch {
  isGo: boolean;
  lines: Line[];
}

export interface ReadBlock extends Pick<Scanned, "unflattened"> {
  stretches: Stretch[];
  /** It is a diff, and its removed lines were left out. */
  lostOldSide: boolean;
}

/** Escapes come last, because only without the other wrappers does it show whether they are inside a string. */
const UNWRAPPERS = [unquote, unnumber, undiff, unmark, unescape];
const MAX_LAYERS = 6;

const GO_TAGS = ["go", "golang"];
/** People pick these for any code. */
const NEUTRAL_TAGS = ["", "diff", "patch", "text", "txt", "plain", "plaintext", "code"];

export function readBlock({ lines: raws, tag = "" }: Block): ReadBlock {
  let scanned = scan(raws);
  let { unflattened } = scanned;
  let lostOldSide = false;
  for (let layer = 0; layer < MAX_LAYERS; layer++) {
    const { lines } = scanned;
    let inner: string[] | undefined;
    const used = UNWRAPPERS.find((unwrap) => (inner = unwrap(lines)));
    if (!inner) break;
    lostOldSide ||= used === undiff && lines.some(({ raw }) => /^-(?!--)/.test(raw));
    scanned = scan(inner);
    unflattened = scanned.unflattened ?? unflattened;
  }
  return { stretches: stretchesOf(scanned.lines, tag), unflattened, lostOldSide };
}

function stretchesOf(lines: readonly Line[], tag: string): Stretch[] {
  const runs = grouped(lines, (line, at) => isGoLike(line) || isBrokenCode(line, lines[at - 1], lines[at + 1]));
  // Beside another language, a call or an assignment is more likely that language's.
  const isMixed =
    ![...GO_TAGS, ...NEUTRAL_TAGS].includes(tag) ||
    lines.some(({ kind, masked }) => kind === "foreign" && /^\s*\w+[ .]/.test(masked) && !masked.includes("`"));
  const isGo = ({ isGo: mayBeGo, lines: run }: Stretch, at: number): boolean => {
    if (!mayBeGo || tag === "swift") return false;
    const code = run.filter(({ masked }) => masked.trim() !== "");
    if (code.some(({ kind, masked }) => kind !== "weak" && isDistinctlyGo(masked))) return true;
    if (code.some(({ masked }) => hasForeignSyntax(masked))) return false;
    // Linters print the line that they complain about under their message.
    if (isMixed || (code.length === 1 && /\.go:\d/.test(runs[at - 1]?.lines.at(-1)?.raw ?? ""))) return false;

    return code.some(({ kind }) => kind !== "weak") || (GO_TAGS.includes(tag) && runs.length === 1 && code.length > 0);
  };
  const goLines = new Set(runs.filter(isGo).flatMap((run) => run.lines));
  return grouped(lines, (line) => goLines.has(line));
}

const isGoLike = ({ kind }: Line): boolean => kind !== "prose" && kind !== "foreign";

/** A mistyped line amid code stays, so that the parser reports it and the rules know that something is missing. */
const isBrokenCode = ({ kind, masked }: Line, before: Line | undefined, after: Line | undefined): boolean =>
  kind === "prose" &&
  before?.kind === "code" &&
  after?.kind === "code" &&
  /^\s*[\w*(].*[(=]/.test(masked.slice(0, 300)) &&
  !readsAsProse(masked);

function grouped(lines: readonly Line[], isGo: (line: Line, at: number) => boolean): Stretch[] {
  const stretches: Stretch[] = [];
  lines.forEach((line, at) => {
    const last = stretches.at(-1);
    const verdict = isGo(line, at);
    if (last?.isGo === verdict) last.lines.push(line);
    else stretches.push({ isGo: verdict, lines: [line] });
  });
  return stretches;
}
