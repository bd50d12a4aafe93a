// Accesses that belong to making a value, which comes before any sharing.
import {
  alwaysRuns,
  calleeName,
  effectOf,
  groupBy,
  guardsOf,
  isMutex,
  nilTest,
  shortName,
  typeEffectOf,
  type Func,
  type Instr,
  type InstrOf,
} from "../../../flow/index.js";
import { coreType, ERROR, isExported, type NamedType, type Type } from "../../../go/index.js";
import { oncePer } from "../../../remember.js";
import type { FieldStep } from "../../summaries/access-path.js";
import type { Invocation } from "../../summaries/behaviour.js";
import { isOursToReport, type Occurrence } from "../../summaries/occurrences.js";
import { ownTypeOf } from "../../summaries/sharing.js";
import { isAtomic } from "../../summaries/sites.js";
import type { Summaries } from "../../summaries/summaries.js";
import { chainOf, instrOf } from "../../summaries/summary-access.js";

/** A plain access that this review may blame, if it turns out to conflict with another. */
export const mayBeAtFault = (summaries: Summaries, occurrence: Occurrence): boolean =>
  !isAtomic(occurrence.access.site) &&
  isOursToReport(summaries.code, summaries.sharing, occurrence) &&
  !isSetUp(summaries, occurrence);

/** An access that has to come before any sharing, or after it: its function makes the value, or makes it new again. */
export function isSetUp(summaries: Summaries, { access, location, entry }: Occurrence): boolean {
  if (summaries.assumed.has(entry.func)) return false;
  const owner = location.root.kind === "type" ? location.root.type : undefined;
  const anchor = summaries.sharing.anchorOf(access.path);
  if (
    access.thread ??
    access.locks.held.some(({ path }) => path.lastField?.owner === owner && (!anchor || path.startsWith(anchor)))
  )
    return false;
  return chainOf(access).some((link) => {
    const { func } = instrOf(link).block;
    return initialisedBy(summaries)(func).has(owner) || buildsOnly(summaries)(func);
  });
}

/** An exported method that takes no lock, and that its own package calls only while it builds something. */
const buildsOnly = oncePer((summaries: Summaries) =>
  oncePer((func: Func): boolean => {
    const receiver = func.info?.receiver;
    if (!receiver || !isExported(shortName(func))) return false;
    // A constructor may give a setter its first value, and others call that later.
    const isSetter =
      func.info?.params.length !== 0 &&
      storesToFields(summaries, func).length > 0 &&
      func.instrs.every((instr) => instr.op !== "mapStore" && calleeName(instr) !== "append");
    if (isSetter) return false;
    const isBuilding = ({ call, spawns, bindings }: Invocation): boolean => {
      const caller = call.block.func;
      const [made] = summaries.behaviours.of(caller).results;
      const returnsNew = made?.root.kind === "fresh" && ownTypeOf(caller.info?.results[0]?.type) !== undefined;
      const isOnNew = bindings.get(receiver)?.root.kind === "fresh" && !summaries.ordering.startsGoroutines(caller);
      return !spawns && !caller.parent && (caller.info?.receiver ? isOnNew : returnsNew);
    };
    const uses = summaries.invocationsOf().get(func) ?? [];
    return uses.length > 0 && uses.every(isBuilding) && !takesLock(summaries, func);
  }),
);

export const takesLock = ({ accesses }: Summaries, func: Func): boolean =>
  accesses.of(func).some(({ locks, thread }) => !thread && locks.held.length > 0);

/** A write in a function that first gives the value its channels and maps. A lock there is for the start, not for this. */
export function isPartOfStart(summaries: Summaries, { access, location: { root } }: Occurrence): boolean {
  return (
    root.kind === "type" &&
    chainOf(access).some((link) => {
      const { func } = instrOf(link).block;
      return (
        madeOnlyBy(
          summaries,
          func,
          storesToFields(summaries, func).filter(({ owner }) => owner === root.type),
        ).length > 1
      );
    })
  );
}

export interface FieldStore {
  instr: InstrOf<"store">;
  step: FieldStep;
  owner: NamedType;
}

export const storesToFields = (summaries: Summaries, func: Func): FieldStore[] => knownStores(summaries)(func);

const knownStores = oncePer(({ behaviours: { origins } }: Summaries) =>
  oncePer((func: Func): FieldStore[] =>
    func.instrs.flatMap((instr) => {
      const step =
        instr.op === "store" && instr.place.kind === "field"
          ? origins.ofPlace(instr.place, instr)?.lastField
          : undefined;
      return instr.op === "store" && step?.owner ? [{ instr, step, owner: step.owner }] : [];
    }),
  ),
);

/** The value is of no use before these have run, since nothing else gives it these maps, channels or pointers. */
const madeOnlyBy = (summaries: Summaries, func: Func, stores: readonly FieldStore[]): FieldStore[] =>
  stores.filter(
    ({ instr, step }) =>
      isMade(summaries.code.resolve(instr.value)) &&
      !guardsOf(instr).some((guard) => nilTest(guard)?.isNil && nilTest(guard)?.value.type !== ERROR) &&
      summaries.valuesOf(step).every((value) => value.op === "zero" || value.block.func === func),
  );

/** The types whose values a function sets up. Undefined among them stands for the package's variables. */
const initialisedBy = oncePer((summaries: Summaries) =>
  oncePer((func: Func): Set<NamedType | undefined> => {
    const { origins } = summaries.behaviours;
    const types = new Set<NamedType | undefined>();
    for (const instr of func.instrs) {
      if (instr.op === "store" && holdsMutex(instr.place.type)) {
        types.add(ownTypeOf(instr.place.type) ?? origins.ofPlace(instr.place, instr)?.lastField?.owner);
      }
      const pooled = instr.op === "call" && effectOf(instr).pool === "put" ? instr.args[0] : undefined;
      if (pooled?.op === "box" && ownTypeOf(pooled.value.type)) types.add(ownTypeOf(pooled.value.type));
    }
    // One that locks or runs on expects the value to be shared by then.
    const expectsOthers = func.instrs.some((instr) => effectOf(instr).lock) || summaries.isLongLived(func);
    for (const [owner, own] of groupBy(expectsOthers ? [] : storesToFields(summaries, func), (store) => store.owner)) {
      const always = own.filter(({ instr }) => alwaysRuns(instr));
      const fields =
        owner.underlying.kind === "struct"
          ? owner.underlying.fields.filter(({ type }) => !typeEffectOf(type).noCopy)
          : [];
      const count = new Set(always.map(({ step }) => step)).size;
      const resetsMost = count > 2 && count * 2 >= fields.length;
      const made = madeOnlyBy(summaries, func, own);
      // A paste may leave the constructor out, and then one `make` need not be the first.
      if (
        resetsMost ||
        made.length > 1 ||
        (made.length > 0 &&
          summaries.isBuiltHere(owner) &&
          made.some(({ instr }) => calleeName(instr.value) === "make"))
      )
        types.add(owner);
    }
    return types;
  }),
);

const holdsMutex = (type: Type): boolean => {
  const struct = coreType(type);
  return (
    isMutex(type) ||
    (struct.kind === "struct" && struct.fields.some((field) => field.type.kind !== "pointer" && isMutex(field.type)))
  );
};

export const isMade = (value: Instr): boolean =>
  value.op === "allocate" ||
  (value.op === "call" &&
    (value.name === "make" || (value.type.kind === "pointer" && effectOf(value).onlyKeeps === true)));
