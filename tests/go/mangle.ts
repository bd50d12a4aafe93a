import fc from "fast-check";

const SCRAPS = [
  "{",
  "}",
  "(",
  ")",
  "[",
  "]",
  "...",
  "\n",
  "\r\n",
  ",",
  "*",
  "&",
  '"',
  "`",
  "/*",
  "// ...\n",
  ":=",
  "<-",
  "go ",
  "defer ",
  "func ",
  "return\n",
  "💡",
  "\ud83d",
  "\0",
];

const place = fc.noBias(fc.nat(1_000_000));
const pick = (items, at) => items[at % items.length];
const linesOf = (text) => text.split(/^/m);
const wordsOf = (text) => text.split(/(\w+)/);

/** Each takes a text, another to borrow from, and three arbitrary numbers. */
const CUTS = {
  keepStart: (text, _, a) => text.slice(0, a % (text.length + 1)),
  keepLines: (text, _, a, b) =>
    linesOf(text)
      .slice(a % linesOf(text).length)
      .slice(0, 1 + (b % 80))
      .join(""),
  dropCharacters: (text, _, a, b) => spliced(text.split(""), a, 1 + (b % 12), ""),
  dropLines: (text, _, a, b) => spliced(linesOf(text), a, 1 + (b % 4), ""),
  addScrap: (text, _, a, b) => spliced(text.split(""), a, 0, pick(SCRAPS, b)),
  addLines: (text, other, a, b, c) =>
    spliced(
      linesOf(text),
      a,
      0,
      linesOf(other)
        .slice(b % linesOf(other).length)
        .slice(0, 1 + (c % 20))
        .join(""),
    ),
  // These two mostly leave the syntax whole, so that wrong code reaches the checker and the analyses.
  moveLine: (text, _, a, b) => spliced(linesOf(text), a, 0, pick(linesOf(text), b)),
  swapWord: (text, _, a, b) => spliced(wordsOf(text), a | 1, 1, pick(wordsOf(text), b | 1)),
};

const spliced = (parts, at, count, text) => parts.toSpliced(at % parts.length, count, text).join("");

/** One of `texts`, cut and spliced a few times. */
export function mangled(texts) {
  const cut = fc.tuple(fc.constantFrom(...Object.keys(CUTS)), place, place, place, place);
  return fc
    .tuple(place, fc.array(cut, { minLength: 1, maxLength: 6 }))
    .map(([start, cuts]) =>
      cuts.reduce(
        (text, [name, other, ...numbers]) => CUTS[name](text, pick(texts, other), ...numbers),
        pick(texts, start),
      ),
    );
}

/** The places in a review that do not lie inside `text`. */
export function strayPlaces({ findings }, text) {
  const lines = text.split("\n");
  const isInside = (line, column) =>
    line >= 1 && line <= lines.length && column >= 1 && column <= lines[line - 1].length + 1;
  const isRange = ({ line, column, endLine, endColumn }) =>
    isInside(line, column) &&
    isInside(endLine, endColumn) &&
    (line < endLine || (line === endLine && column <= endColumn));
  return findings.flatMap((finding) => [
    ...[finding, ...(finding.fix?.edits ?? [])].filter((range) => !isRange(range)),
    ...finding.related.filter(({ line }) => !isInside(line, 1)),
  ]);
}
