// Memory that is filled in once or replaced whole, and is safe to read for whoever comes after that.
import { calleeName, guardsOf, nilTest, usersOf, type Func, type Instr, type InstrOf } from "../../../flow/index.js";
import { coreType, ERROR, textOf, UNKNOWN } from "../../../go/index.js";
import { oncePer } from "../../../remember.js";
import { ELEMENT, ENTRY } from "../../summaries/access-path.js";
import { testedForUnset } from "../../summaries/lazy-inits.js";
import type { Origins } from "../../summaries/origins.js";
import { isWrite, type Site } from "../../summaries/sites.js";
import type { Summaries } from "../../summaries/summaries.js";
import { chainOf, instrOf, type SummaryAccess } from "../../summaries/summary-access.js";
import { isMade, storesToFields, type FieldStore } from "./set-up.js";

/** Whether a write happens only while its place is still unset, and so at most once. */
export function fillsOnce({ behaviours: { origins } }: Summaries, access: SummaryAccess): boolean {
  return (
    returnsIfSet(origins, access.site) ||
    chainOf(access).some((link) =>
      guardsOf(instrOf(link)).some((guard) => {
        const tested = testedForUnset(origins.code, guard);
        const path = tested && origins.ofPlace(tested.place, tested);
        return (
          path !== undefined &&
          (link.path.startsWith(path)
            ? link.path.step !== ENTRY
            : coreType(tested?.type ?? UNKNOWN).kind === "basic" && setsInTurn(tested))
        );
      }),
    )
  );
}

/** `if a != nil && b != nil { return }` guards neither store alone, but is meant for both. */
const returnsIfSet = (origins: Origins, { instr, path }: Site): boolean =>
  instr.op === "store" &&
  instr.value.op !== "zero" &&
  instr.block.func.instrs.some(
    (exit) =>
      exit.op === "return" &&
      exit.id < instr.id &&
      guardsOf(exit).every((guard) => nilTest(guard)?.isNil === false) &&
      guardsOf(exit).some((guard) => {
        const tested = nilTest(guard)?.value;
        return tested?.op === "load" && origins.ofPlace(tested.place, tested) === path;
      }),
  );

/** A flag that the function tests and then sets. */
const setsInTurn = (test: InstrOf<"load"> | undefined): boolean =>
  test?.place.kind === "field" &&
  test.block.func.instrs.some(
    (instr) =>
      instr.op === "store" &&
      instr.value.op === "constant" &&
      instr.place.kind === "field" &&
      test.place.kind === "field" &&
      instr.place.name === test.place.name &&
      instr.id > test.id,
  );

/** The reader has itself been through the code that fills the place, under the lock, and that happens only once. */
export function hasPassedFirstFill(summaries: Summaries, bare: SummaryAccess, fill: SummaryAccess): boolean {
  const [read, write] = [bare.site.instr, fill.site.instr];
  if (isWrite(bare.site)) return false;
  const isPrepared =
    read.block.func === write.block.func && write.id < read.id && guardsOf(write).length > guardsOf(read).length;
  // The first error stays.
  const isKeptError =
    read.op === "load" &&
    read.type === ERROR &&
    guardsOf(read).some((guard) => {
      const tested = nilTest(guard);
      return (
        tested?.isNil === false &&
        textOf(tested.value.node) === textOf(read.node) &&
        summaries.behaviours.of(read.block.func).locksAt.has(tested.value)
      );
    });
  if (isPrepared || isKeptError) return true;
  if (!fillsOnce(summaries, fill)) return false;
  const { site } = fill;
  const hasSeenIt = summaries.ordering
    .flagsBefore(bare)
    .some(({ role, object }) => role === "finds-set" && object === site.path.step);
  if (hasSeenIt || reliesOnBeingSet(read)) return true;
  // Two functions may fill it in the same way.
  const isTwin = (other: Site): boolean =>
    other === site ||
    (isWrite(other) && other.path.step === site.path.step && other.instr.block.func === read.block.func);
  return chainOf(bare).some((link) => {
    const here = instrOf(link);
    return [...firstUsesIn(summaries)(here.block.func)].some(([other, id]) => id < here.id && isTwin(other));
  });
}

/** It calls a method on what it reads, and never asks whether that is nil. So its callers know that it is set by then. */
export function reliesOnBeingSet(read: Instr): boolean {
  const isTested = guardsOf(read).some((guard) => nilTest(guard) !== undefined && nilTest(guard)?.value.type !== ERROR);
  return !isTested && usersOf(read).some((user) => user.op === "call" && user.receiver === read);
}

/** Whether a read under no lock is of something that its writer fills in once, or replaces, and never changes in place. */
export function readsPublished(summaries: Summaries, read: SummaryAccess, write: SummaryAccess): boolean {
  if (isWrite(read.site) || write.locks.held.length === 0) return false;
  return (
    isBuiltAnew(summaries, write.site) ||
    (isUnderOnce(write) && reliesOnBeingSet(read.site.instr)) ||
    isPartOfFirstFill(summaries, write) ||
    hasWaitedForClose(summaries, read)
  );
}

/** The writer has just put a new map or slice in the field, so those who fetched the old one do not share it. */
export function isBuiltAnew({ behaviours: { origins }, code }: Summaries, { instr, path }: Site): boolean {
  const isNew = (value: Instr): boolean => value.op === "zero" || isMade(code.resolve(value));
  return (
    (path.step === ELEMENT || path.step === ENTRY) &&
    instr.block.func.instrs.some(
      (store) =>
        store.op === "store" &&
        store.id < instr.id &&
        isNew(store.value) &&
        guardsOf(store).length === 0 &&
        origins.ofPlace(store.place, store) === path.parent,
    )
  );
}

/** A function that sets many fields, after a test that one of them is still nil. */
function isPartOfFirstFill(summaries: Summaries, write: SummaryAccess): boolean {
  const unset = summaries.ordering
    .conditionsBefore(write)
    .flatMap(({ role, object }) => (role === "finds-unset" ? [object] : []));
  return chainOf(write).some((link) => {
    const stores = unset.length > 0 ? storesToFields(summaries, instrOf(link).block.func) : [];
    const fills = ({ instr, step }: FieldStore): boolean =>
      unset.includes(step) &&
      instr.place.type.kind === "pointer" &&
      instr.value.op !== "zero" &&
      summaries.valuesOf(step).every((value) => value === instr.value || value.op === "zero");
    return new Set(stores.map(({ step }) => step)).size > 2 && stores.some(fills);
  });
}

/** A call that first waits for a channel to be closed waits for the value to be ready. */
const hasWaitedForClose = (summaries: Summaries, { thread, site }: SummaryAccess): boolean =>
  !thread &&
  summaries.ordering
    .contextAt(site.instr)
    .before.some(({ role, object }) => role === "waits" && closedFields(summaries).has(object));

const closedFields = oncePer(({ code, behaviours }: Summaries): Set<unknown> => {
  const closes = code
    .all("call")
    .filter(({ name, block }) => name === "close" && behaviours.targets.funcs.has(block.func));
  return new Set(
    closes.flatMap(({ args: [channel] }) => (channel && behaviours.origins.ofValue(channel)?.lastField) ?? []),
  );
});

export const isUnderOnce = ({ locks }: SummaryAccess): boolean =>
  locks.held.some(({ call }) => calleeName(call) === "sync.Once.Do");

/** A goroutine's lazy write, where its starter has been through the same code first. So the goroutine only reads. */
export function isFilledBeforeStart(summaries: Summaries, access: SummaryAccess): boolean {
  const { thread, site } = access;
  return (
    thread !== undefined &&
    isWrite(site) &&
    fillsOnce(summaries, access) &&
    (firstUsesIn(summaries)(thread.call.block.func).get(site) ?? Infinity) < thread.call.id
  );
}

/** For each site that a function comes to itself, the id of the first instruction that leads there. */
const firstUsesIn = oncePer(({ accesses }: Summaries) =>
  oncePer((func: Func) => {
    const first = new Map<Site, number>();
    for (const access of accesses.within(func))
      if (!access.thread) first.set(access.site, Math.min(instrOf(access).id, first.get(access.site) ?? Infinity));
    return first;
  }),
);
