// What goroutines do to each other. The other layers import from here.
export { Concurrency } from "./concurrency.js";
export { mayCopyViews } from "./requests/escapes.js";
export type { RequestEscape } from "./requests/tracker.js";
export { impatientArmOf } from "./requests/waiting.js";
export * from "./results/groups.js";
export type * from "./results/hang.js";
export type * from "./results/race.js";
export { subjectOf, subjectOfSide } from "./results/subject.js";
export type { Simulation } from "./simulate.js";
export { leavesLockingToCaller } from "./summaries/conventions.js";
export { isGuardedBy, type LazyInit } from "./summaries/lazy-inits.js";
export { mutexOperationOf } from "./detectors/static/mutex-operations.js";
export type { Protection } from "./detectors/static/protections.js";
export type { Assumption } from "./summaries/assumption.js";
