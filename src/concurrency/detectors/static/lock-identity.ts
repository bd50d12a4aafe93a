// Whether two access paths lead to one mutex, or cannot.
import {
  argumentFor,
  inTestFile,
  loadedVariable,
  operandsOf,
  outermost,
  variableIn,
  type Func,
  type Instr,
} from "../../../flow/index.js";
import { coreType, textOf, type Variable } from "../../../go/index.js";
import { MAX_LOCK_CALLS } from "../../../limits.js";
import { ELEMENT, ENTRY, type AccessPath, type FieldStep } from "../../summaries/access-path.js";
import type { Summaries } from "../../summaries/summaries.js";
import type { Nesting } from "./lock-acquisitions.js";

export function isSameMutex({ outer, inner }: Nesting): boolean {
  if (outer.path !== inner.path) return false;
  // Two elements of one list have one path, so the words must agree too.
  const subject = (call: Instr): string =>
    call.node.kind === "call" ? (/^[\w.]*\[.*\]|^\w*/.exec(textOf(call.node))?.[0] ?? "") : "";
  const isElement = outer.path.lastWhere((step) => step === ELEMENT || step === ENTRY) !== undefined;
  const [mine, theirs] = [outer.call, inner.calls[0] ?? inner.instr];
  const root = mine.op === "call" && mine.receiver ? rootVariableOf(mine.receiver) : undefined;
  return subject(mine) === subject(theirs)
    ? !isElement || root?.role === "local" || root?.role === "range"
    : !isElement && outer.path.root.kind !== "opaque" && root?.role !== "local";
}

const rootVariableOf = (value: Instr): Variable | undefined =>
  ("place" in value ? variableIn(value.place) : undefined) ?? operandsOf(value).map(rootVariableOf).find(Boolean);

/** The fields on the way to a mutex, from its own outwards. */
function fieldsTo(path: AccessPath | undefined): FieldStep[] {
  if (!path?.step || path.step === ELEMENT || path.step === ENTRY) return [];
  return [...(path.step.kind === "field" ? [path.step] : []), ...fieldsTo(path.parent)];
}

/** Two mutexes of one struct type are still two, if that struct is a part of different things. */
export function areApart(a: AccessPath, b: AccessPath): boolean {
  const [mine, theirs] = [fieldsTo(a), fieldsTo(b)];
  const parting = mine.findIndex((step, at) => step !== theirs[at]);
  const isPart = (step: FieldStep | undefined): boolean =>
    step?.field !== undefined && (step.field.embedded || coreType(step.field.type).kind === "struct");
  return isPart(mine[parting]) && isPart(theirs[parting]);
}

/** The inner lock is reached through a member of the locked value, and that member's pointer back to it. */
export function leadsBack({ code, calls }: Summaries, { outer, inner }: Nesting): boolean {
  const [mine, theirs] = [outer.path, inner.path].map((path) => path.lastWhere(({ kind }) => kind === "field"));
  const [whole, back] = [mine?.parent, theirs?.parent?.parent?.step];
  if (!mine || !whole || !theirs || mine.step !== theirs.step || back?.kind !== "field" || !theirs.startsWith(whole))
    return false;
  let first = theirs;
  while (first.parent && first.parent !== whole) first = first.parent;
  const members = first.step?.kind === "field" && first.step !== back ? first.step.field : undefined;
  if (!members || !back.field) return false;

  const usesMembers = (func: Func, owner: Variable | undefined): boolean =>
    code
      .accessesOf(members)
      .some((access) => outermost(access.block.func) === func && rootVariableOf(access) === owner);
  /** Whether the value that a member is given is the one whose list it goes into. */
  const isOwner = (value: Instr | undefined, depth: number): boolean => {
    const owner = loadedVariable(value?.op === "box" ? value.value : value);
    const func = value && outermost(value.block.func);
    if (!owner || !func || depth > MAX_LOCK_CALLS) return false;
    const delegates = func.instrs.some((call) => {
      const target = call.op === "call" && loadedVariable(call.receiver) === owner ? code.targetOf(call) : undefined;
      return target !== undefined && usesMembers(target, target.info?.receiver);
    });
    if (delegates || usesMembers(func, owner)) return true;
    const callers = owner.role === "param" ? calls.callersOf(func).filter(isOutsideTests) : [];
    return callers.length > 0 && callers.every((call) => isOwner(argumentFor(call, func, owner), depth + 1));
  };
  const given = code.valuesGivenTo(back.field).filter(isOutsideTests);
  return given.length > 0 && given.every((value) => isOwner(value, 0));
}

const isOutsideTests = ({ block }: Instr): boolean => !inTestFile(block.func);
