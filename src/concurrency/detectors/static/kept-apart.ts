// What keeps two accesses apart where no lock does: a flag, a setting, or taking the value out of its container.
import { fieldKey, mayFollow, type Func } from "../../../flow/index.js";
import type { FlagRole, SyncOperation } from "../../summaries/events.js";
import { removalsIn } from "../../summaries/removals.js";
import { isWrite } from "../../summaries/sites.js";
import type { Summaries } from "../../summaries/summaries.js";
import { chainOf, instrOf, type SummaryAccess } from "../../summaries/summary-access.js";
import { isUnderOnce } from "./publication.js";

/** Whether a state flag, which is itself guarded, may keep `bare` away from `other`. */
function isKeptApartByFlag({ ordering, sharing }: Summaries, bare: SummaryAccess, other: SummaryAccess): boolean {
  if (ordering.flagsBefore(bare).length + ordering.flagsBefore(other).length === 0) return false;
  const [mine, theirs] = [ordering.contextOf(bare), ordering.contextOf(other)];
  const own = bare.path.step ?? bare.path.root;
  // The flags of one value do not keep the users of two values away from a package-level variable.
  const isInScope = (object: unknown): boolean =>
    sharing.anchorOf(bare.path) !== undefined || bare.path.root.kind !== "global" || isGlobalRoot(object);
  const flags = (operations: readonly SyncOperation[], ...roles: SyncOperation["role"][]): unknown[] =>
    operations.flatMap(({ role, object }) =>
      roles.includes(role) && object !== undefined && object !== own && isInScope(object) ? [object] : [],
    );
  const meet = (a: unknown[], b: unknown[]): boolean => a.some((flag) => b.includes(flag));
  const tested = (access: SummaryAccess, role: FlagRole): unknown[] =>
    flags(ordering.flagsBefore(access), "tests", "claims", role);
  // It shuts the others out first: `closed = true`, which they test before they go on.
  if (
    meet([...flags(mine.before, "sets"), ...flags(ordering.flagsBefore(bare), "claims")], tested(other, "finds-unset"))
  )
    return true;
  // Or it waits its turn: it finds `ready` set, as the writer does once it has finished.
  const { instr } = other.site;
  const clears = instr.op === "store" && instr.value.op === "zero";
  const published = flags([...theirs.after, ...(other.locks.held.length > 0 ? theirs.before : [])], "sets");
  if (!clears && isWrite(other.site) && meet(tested(bare, "finds-set"), published)) return true;
  return isWrite(bare.site) && meet(flags(mine.after, "sets"), tested(other, "finds-set"));
}

const isGlobalRoot = (object: unknown): boolean =>
  typeof object === "object" && object !== null && "variable" in object;

/** Whether `bare` comes after code that makes its value unreachable by the way that `other` takes. */
function isDetachedFrom({ code }: Summaries, bare: SummaryAccess, other: SummaryAccess): boolean {
  return chainOf(bare).some((link) => {
    const here = instrOf(link);
    return removalsIn(code, here.block.func).some(
      ({ instr, field }) =>
        instr.id < here.id &&
        other.path.parent?.lastWhere(
          (step) =>
            step.kind === "field" &&
            step !== other.path.lastField &&
            step.field !== undefined &&
            fieldKey(step.field) === field,
        ) !== undefined &&
        !link.path.lastWhere(
          (step) => step.kind === "field" && step.field !== undefined && fieldKey(step.field) === field,
        ),
    );
  });
}

/** Whether anything but a lock may keep two accesses apart. */
export const mayBeApart = (summaries: Summaries, a: SummaryAccess, b: SummaryAccess): boolean =>
  summaries.ordering.mayBeOrdered(a, b) || mayBeKeptApart(summaries, a, b);

/** One runs only where a setting is on, and the other only where it is off. A setting is a field that nothing assigns. */
function areOfOtherModes({ ordering, accesses }: Summaries, a: SummaryAccess, b: SummaryAccess): boolean {
  const opposite = { "finds-set": "finds-unset", "finds-unset": "finds-set" } as Partial<
    Record<SyncOperation["role"], FlagRole>
  >;
  return ordering
    .conditionsBefore(a)
    .some(
      ({ role, object }) =>
        ordering.conditionsBefore(b).some((other) => other.object === object && other.role === opposite[role]) &&
        !accesses.isAssigned(object),
    );
}

export const mayBeKeptApart = (summaries: Summaries, a: SummaryAccess, b: SummaryAccess): boolean =>
  areOfOtherModes(summaries, a, b) ||
  [[a, b] as const, [b, a] as const].some(
    ([one, other]) =>
      one.locks.held.length <= other.locks.held.length &&
      (isKeptApartByFlag(summaries, one, other) || isDetachedFrom(summaries, one, other)),
  );

/** A goroutine, and a write that cannot follow its start in a function which a flag or a `Once` lets run only once at a time. */
export function areOfOneStart({ ordering }: Summaries, started: SummaryAccess, write: SummaryAccess): boolean {
  const [mine, theirs] = [chainOf(started), chainOf(write)];
  const funcOf = (link: SummaryAccess): Func => instrOf(link).block.func;
  const start = mine.findLast((link) => link.thread && theirs.some((other) => funcOf(other) === funcOf(link)));
  const own = start && theirs.find((link) => funcOf(link) === funcOf(start));
  return (
    own !== undefined &&
    start !== undefined &&
    !own.thread &&
    !mayFollow(instrOf(start), instrOf(own)) &&
    instrOf(start) !== instrOf(own) &&
    (isUnderOnce(write) ||
      [started, write].every((each) => ordering.flagsBefore(each).some(({ role }) => role === "finds-unset")))
  );
}
