// Finds where one version of the code ends and the next begins, as in "before" and "after".
import type { Declaration } from "./declarations.js";

const CONTRAST =
  /\b(?:instead|versus|vs|chang(?:e|ed|ing)|fix(?:ed)?|rewr[io]te|replac(?:e|ed|ing)|switch(?:ed)? to|tried|alternative(?:ly)?|version|whereas|but (?:this|if|when|with|not)|(?:before|after|old|new|or)\W*$)/i;
const ADDITION =
  /^(?:and then|and also|plus|also)\W*$|\b(?:add(?:ed|ing)?|as well|(?:other|another|second) file)\b|\w\.go\b/i;

/** The writer is asking about the very error that two declarations cause. */
export const ASKS_ABOUT_REDECLARING = /redeclar|already declared|overload/i;

/** A type and a function of one name are a mistake, not two versions. */
const keysOf = ({ package: pkg, kind, names }: Declaration): string[] =>
  names.map((name) => `${pkg} ${kind === "statement" ? "value" : kind} ${name}`);

/** Nobody declares a type or a function twice by mistake, as they may a method or a variable. */
const isDecisive = ({ kind }: Declaration): boolean => kind === "type" || kind === "func";

/** Splits the declarations, which stay in order. `meansBoth` says that a repeated method is the point of the paste. */
export function splitIntoVersions(declarations: readonly Declaration[], meansBoth: boolean): Declaration[][] {
  const decisive = declarations.filter(isDecisive).flatMap(keysOf);
  const isSurelyRepeated = new Set(decisive).size < decisive.length;
  const starts = [0];
  const declaredAt = new Map<string, number>();
  let lastStatement = -1;
  let boundary = -1;

  const record = (declaration: Declaration, at: number): void => {
    for (const key of keysOf(declaration)) declaredAt.set(key, at);
    if (declaration.kind === "statement") lastStatement = at;
  };
  const startOfNewVersion = (declaration: Declaration, at: number): number | undefined => {
    const { kind } = declaration;
    const earlier = keysOf(declaration).map((key) => declaredAt.get(key) ?? -1);
    // `a, err :=` may follow `b, err :=`.
    const clash = kind === "statement" && earlier.includes(-1) ? -1 : earlier.reduce((a, b) => Math.max(a, b), -1);
    const lead = declarations[boundary]?.lead ?? "";
    if (clash < 0) {
      const followsStatements = kind === "statement" && lastStatement >= 0 && lastStatement < boundary;
      return followsStatements && CONTRAST.test(lead) ? boundary : undefined;
    }
    if (boundary <= clash) return isSurelyRepeated && (isDecisive(declaration) || kind === "method") ? at : undefined;
    if (isSurelyRepeated || kind !== "method") return boundary;
    return !meansBoth && (CONTRAST.test(lead) || !ADDITION.test(lead)) ? boundary : undefined;
  };

  declarations.forEach((declaration, at) => {
    const startsPiece = declaration.lead !== undefined || declaration.kind === "package";
    if (startsPiece) boundary = at;
    const start = startOfNewVersion(declaration, at);
    if (start !== undefined) {
      starts.push(start);
      declaredAt.clear();
      lastStatement = -1;
      for (let again = start; again < at; again++) record(declarations[again] ?? declaration, again);
    }
    record(declaration, at);
  });
  return starts.map((start, at) => declarations.slice(start, starts[at + 1]));
}

/**
 * What a version needs from the others: "after" is often one method, whose type stands only in "before". It gets each
 * declaration that it names but lacks, and the other methods of such a type. The nearest earlier one wins.
 */
export function borrowedBy(
  at: number,
  versions: readonly (readonly Declaration[])[],
  wordsOf: (declaration: Declaration) => string[],
): Declaration[] {
  const own = versions[at] ?? [];
  const earlier = versions.slice(0, at).reverse();
  const offers = new Map<string, Declaration[]>();
  const declared = new Set(own.flatMap(({ names }) => names));
  for (const declaration of [...earlier, ...versions.slice(at + 1)].flat()) {
    if (declaration.kind === "statement" || declaration.names.some((name) => declared.has(name) || name === "main"))
      continue;
    for (const name of declaration.names) {
      declared.add(name);
      const key = name.split(".")[0] ?? name;
      const offered = offers.get(key) ?? [];
      offers.set(key, offered);
      offered.push(declaration);
    }
  }
  // A version that declares a type anew may have changed what the old methods rely on.
  for (const name of own.flatMap(({ kind, names }) => (kind === "type" ? names : []))) offers.delete(name);

  const needed = new Set(own);
  for (const declaration of needed) {
    for (const word of wordsOf(declaration)) {
      for (const offered of offers.get(word) ?? []) needed.add(offered);
      offers.delete(word);
    }
  }
  const borrowed = [...needed].slice(own.length);
  const isHeader = ({ kind }: Declaration): boolean => kind === "package" || kind === "import";
  if (own.some(({ kind }) => kind === "package")) return borrowed;
  return [...borrowed, ...(earlier.find((version) => version.some(isHeader))?.filter(isHeader) ?? [])];
}
