import { outermost, type Code, type Func } from "../../flow/index.js";
import { MAX_BLAMED_CALLS, MAX_ROOTS_PER_SITE } from "../../limits.js";
import { oncePer } from "../../remember.js";
import type { AccessPath } from "./access-path.js";
import { leavesLockingToCaller } from "./conventions.js";
import type { Lockset } from "./lockset.js";
import type { EntryFunc } from "./roots.js";
import type { Sharing } from "./sharing.js";
import type { Site } from "./sites.js";
import { chainOf, instrOf, type SummaryAccess } from "./summary-access.js";

/** An access as an entry point comes to it. */
export interface Occurrence {
  entry: EntryFunc;
  access: SummaryAccess;
  location: AccessPath;
}

/** The goroutine that makes it, or else the entry point. */
export const contextOf = ({ access, entry }: Occurrence): Func => access.thread?.func ?? entry.func;

export const isPerRequest = ({ access, entry }: Occurrence): boolean =>
  access.thread ? access.thread.spawns === "request" : entry.kind === "handler";

/** The package itself runs it beside other code. */
export const isConcurrent = (occurrence: Occurrence): boolean =>
  occurrence.access.thread !== undefined || isPerRequest(occurrence);

/** Whether we know all the locks that hold, and that its value may be shared. Only such an access gets the blame. */
export function isAccountable({ access, entry }: Occurrence): boolean {
  if (!isNearItsRoot(access)) return false;
  if (access.thread) return !leavesLockingToCaller(access.thread.func) || access.thread.func.parent !== undefined;
  return entry.kind !== "unknown" && entry.kind !== "setup" && access.path.root.kind !== "opaque";
}

/** Further down, some condition on the way is likely to keep this root from it. */
export const isNearItsRoot = (access: SummaryAccess): boolean => callsFromContext(access) <= MAX_BLAMED_CALLS;

/** Whether we know which goroutine makes it. */
export const hasKnownGoroutine = (access: SummaryAccess): boolean =>
  !chainOf(access).some(({ thread, via }) => !thread && via?.invocation.isHandedOver);

const callsFromContext = (access: SummaryAccess): number =>
  access.thread && access.via ? callsFromContext(access.via.inner) : access.depth;

/** Keeps, for each site and set of locks, the shortest ways from a few different roots. The rest would show nothing new. */
export function distinct(occurrences: readonly Occurrence[]): Occurrence[] {
  const kept: Occurrence[] = [];
  const bySite = new Map<Site, Map<string, Occurrence[]>>();
  for (const occurrence of occurrences.toSorted((a, b) => a.access.depth - b.access.depth)) {
    const { site, locks, thread } = occurrence.access;
    const byLocks = bySite.get(site) ?? new Map<string, Occurrence[]>();
    bySite.set(site, byLocks);
    const key = `${namesOf(locks).text} ${thread !== undefined} ${isAccountable(occurrence)}`;
    const ways = byLocks.get(key) ?? [];
    if (ways.length >= MAX_ROOTS_PER_SITE || ways.some((way) => contextOf(way) === contextOf(occurrence))) continue;
    byLocks.set(key, [...ways, occurrence]);
    kept.push(occurrence);
  }
  return kept;
}

const namesOf = oncePer(({ held }: Lockset) => ({
  text: held.map(({ path, shared, isCertain }) => `${path.holder?.name ?? ""} ${shared} ${isCertain}`).join(),
}));

/** What an imported type does to its own fields is for the review of its own package. */
export function isOursToReport(code: Code, sharing: Sharing, { access }: Occurrence): boolean {
  const link = chainOf(access).findLast(({ path }) => sharing.locationOf(path)) ?? chainOf(access).at(-1);
  return link !== undefined && code.isReviewed(instrOf(link).node);
}

/** The declaration that holds the access itself. */
export const homeOf = ({ access }: Occurrence): Func => outermost(access.site.instr.block.func);
