/** The two sides of a way to tell that things are the same. Undefined matches nothing. */
export type Likeness<Left, Right> = [(left: Left) => string | undefined, (right: Right) => string | undefined];

/** Pairs each thing at most once, by the surest likeness that fits, so that two identical findings count as two. */
export function pair<Left, Right>(
  lefts: readonly Left[],
  rights: readonly Right[],
  likenesses: readonly Likeness<Left, Right>[],
): Map<Left, Right> {
  const pairs = new Map<Left, Right>();
  const free = new Set(rights);
  for (const [leftKey, rightKey] of likenesses) {
    const waiting = new Map<string | undefined, Right[]>();
    for (const right of [...free].reverse()) {
      const same = waiting.get(rightKey(right)) ?? [];
      same.push(right);
      waiting.set(rightKey(right), same);
    }
    waiting.delete(undefined);
    for (const left of lefts) {
      const right = pairs.has(left) ? undefined : waiting.get(leftKey(left))?.pop();
      if (right === undefined) continue;
      pairs.set(left, right);
      free.delete(right);
    }
  }
  return pairs;
}
