import { typeSetOf } from "./type-set.js";
import type { Signature, Type } from "./types.js";

/** False whenever an unknown type decides the answer; ask `isFullyKnown` before reporting a difference. */
export function identical(a: Type, b: Type): boolean {
  if (a === b) return a.kind !== "unknown";
  switch (a.kind) {
    case "pointer":
    case "slice":
      return b.kind === a.kind && identical(a.element, b.element);
    case "array":
      return b.kind === "array" && a.length !== undefined && a.length === b.length && identical(a.element, b.element);
    case "map":
      return b.kind === "map" && identical(a.key, b.key) && identical(a.element, b.element);
    case "chan":
      return b.kind === "chan" && a.direction === b.direction && identical(a.element, b.element);
    case "func":
      return b.kind === "func" && identicalSignatures(a, b);
    case "tuple":
      return b.kind === "tuple" && allIdentical(a.types, b.types);
    case "named":
      return b.kind === "named" && a.origin === b.origin && allIdentical(a.typeArgs, b.typeArgs);
    case "struct":
      return (
        b.kind === "struct" &&
        a.fields.length === b.fields.length &&
        a.fields.every((field, at) => {
          const other = b.fields[at];
          return other?.name === field.name && other.embedded === field.embedded && identical(field.type, other.type);
        })
      );
    case "interface":
      return b.kind === "interface" && identicalInterfaces(a, b);
    default:
      return false;
  }
}

export const allIdentical = (a: readonly Type[], b: readonly Type[]): boolean =>
  a.length === b.length && a.every((type, at) => b[at] !== undefined && identical(type, b[at]));

const identicalSignatures = (a: Signature, b: Signature): boolean =>
  a.variadic === b.variadic && allIdentical(a.params, b.params) && allIdentical(a.results, b.results);

/** Pairs under comparison. An interface can mention itself through an embedded one. */
const comparing: [Type, Type][] = [];

function identicalInterfaces(a: Type, b: Type): boolean {
  const left = typeSetOf(a);
  const right = typeSetOf(b);
  if (!left.complete || !right.complete || left.methods.size !== right.methods.size) return false;
  if (comparing.some(([x, y]) => x === a && y === b)) return true;
  comparing.push([a, b]);
  const same = [...left.methods].every(([name, method]) => {
    const other = right.methods.get(name);
    return other !== undefined && identical(method.signature, other.signature);
  });
  comparing.pop();
  return same;
}

/** The types that `type` is written in terms of. A named type hides its underlying type. */
export function componentsOf(type: Type): readonly Type[] {
  switch (type.kind) {
    case "pointer":
    case "slice":
    case "array":
    case "chan":
      return [type.element];
    case "map":
      return [type.key, type.element];
    case "func":
      return [...type.params, ...type.results];
    case "tuple":
      return type.types;
    case "named":
      return type.typeArgs;
    case "struct":
      return type.fields.map((field) => field.type);
    case "interface":
      return [...type.methods.map((method) => method.signature), ...type.embedded];
    case "union":
      return type.terms.map((term) => term.type);
    default:
      return [];
  }
}

export const mentions = (type: Type, test: (type: Type) => boolean): boolean =>
  test(type) || componentsOf(type).some((component) => mentions(component, test));

export const isFullyKnown = (type: Type): boolean =>
  !mentions(
    type,
    (part) =>
      part.kind === "unknown" ||
      (part.kind === "array" && part.length === undefined) ||
      ((part.kind === "struct" || part.kind === "interface") && part.partial),
  );
