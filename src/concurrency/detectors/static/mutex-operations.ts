import { effectOf, usersOf, type Effect, type Instr, type Place } from "../../../flow/index.js";
import { pointee } from "../../../go/index.js";
import { lockOperationOf } from "../../summaries/lockset.js";

/** What a call does to a mutex. That includes one whose declaration was left out of a paste, and that is used as one. */
export function mutexOperationOf(instr: Instr): Effect["lock"] {
  if (instr.op !== "call" || instr.callee.kind !== "unknown") return effectOf(instr).lock;
  const { receiver } = instr;
  const operation = lockOperationOf(instr);
  if (!operation || !receiver || !("place" in receiver) || !isUnpasted(receiver.place)) return undefined;
  // A `Lock` that gives an error or an unlock is some other kind of lock.
  return operation.tries || usersOf(instr).length === 0 ? operation : undefined;
}

function isUnpasted(place: Place): boolean {
  const type = pointee(place.type);
  if (type.kind === "named" && type.pkg.reviewed && !type.decl) return true;
  if (place.kind === "variable") return place.variable.role === "undeclared";
  return place.kind === "field" && !place.field && isUnpasted(place.base);
}
