import { UNTYPED_NIL, isUntyped } from "./basic.js";
import { identical, isFullyKnown } from "./identity.js";
import { lookup } from "./lookup.js";
import { typeSetOf } from "./type-set.js";
import { isInterface, isUnknown, underlying, type Field, type Method, type Type } from "./types.js";

/** One reason why a type does not implement an interface. */
export type Shortfall =
  | { kind: "missing"; wanted: Method }
  | { kind: "pointer-receiver"; wanted: Method; found: Method; path: Field[] }
  | { kind: "signature"; wanted: Method; found: Method };

export interface Satisfaction {
  /** Undefined when an unknown type decides the answer. */
  holds: boolean | undefined;
  shortfalls: Shortfall[];
}

/** Compares methods only: a constraint's list of types is not checked. */
export function satisfies(type: Type, iface: Type): Satisfaction {
  const { methods, complete } = typeSetOf(iface);
  const shortfalls: Shortfall[] = [];
  let certain = complete;
  for (const wanted of methods.values()) {
    const found = lookup(type, wanted.name, wanted.pkg);
    if (found === "unknown") certain = false;
    else if (typeof found === "string" || found.member.kind === "field") shortfalls.push({ kind: "missing", wanted });
    else {
      const { member, path, indirect } = found;
      const comparable = isFullyKnown(member.signature) && isFullyKnown(wanted.signature);
      certain &&= comparable;
      if (comparable && !identical(member.signature, wanted.signature))
        shortfalls.push({ kind: "signature", wanted, found: member });
      else if (member.pointerReceiver && !indirect)
        shortfalls.push({ kind: "pointer-receiver", wanted, found: member, path });
    }
  }
  return { holds: shortfalls.length > 0 ? false : certain ? true : undefined, shortfalls };
}

/** Whether a value of type `from` can be assigned to `to`; undefined when that cannot be known. */
export function assignable(from: Type, to: Type): boolean | undefined {
  if (identical(from, to)) return true;
  if (isInterface(to)) return from === UNTYPED_NIL || satisfies(from, to).holds;
  if (isUntyped(from) || from.kind === "typeParam" || to.kind === "typeParam") return undefined;
  if (!isFullyKnown(from) || !isFullyKnown(to) || isUnknown(from) || isUnknown(to)) return undefined;
  const hasName = (type: Type): boolean => type.kind === "named" || type.kind === "basic";
  if (hasName(from) && hasName(to)) return false;
  const source = underlying(from);
  const target = underlying(to);
  if (!isFullyKnown(source) || !isFullyKnown(target)) return undefined;
  if (source.kind === "chan" && target.kind === "chan" && source.direction === "both")
    return identical(source.element, target.element);
  return identical(source, target);
}
