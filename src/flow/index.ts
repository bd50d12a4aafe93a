// What code does: control flow, memory and calls, in one goroutine. The other layers import from here.
export * from "./solvers/bottom-up.js";
export * from "./code/calls.js";
export * from "./code/code.js";
export * from "./code/control.js";
export type { LostWrite } from "./copies/lost-writes.js";
export type { EarlyBinding } from "./copies/early-bindings.js";
export type { DriftingCopy } from "./copies/stale-copies.js";
export type { LoopCapture } from "./copies/loop-captures.js";
export type { Use } from "./copies/uses.js";
export * from "./solvers/dataflow.js";
export type { Effect } from "./effects/libraries/library.js";
export {
  conventionalEffect,
  effectNamed,
  isDescribedDependency,
  libraryAt,
  libraryOf,
  matches,
} from "./effects/table.js";
export { clientStreamOf } from "./code/client-streams.js";
export { droppedModels, modelWrites } from "./code/model-writes.js";
export { rpcMethodsOf } from "./code/registrations.js";
export { registrarOf } from "./code/services.js";
export { Flow } from "./flow.js";
export type * from "./ir/ir.js";
export * from "./ir/operands.js";
export * from "./code/library-calls.js";
export type { NilFault } from "./nil/frame.js";
export * from "./code/paths.js";
export * from "./code/reaching.js";
export * from "./values/dispatch.js";
export { formattedBy, matchVerbs, type Format, type Formatted } from "./values/formatting.js";
export { methodName } from "./ir/names.js";
export type { LimitsReached } from "./code/limits-reached.js";
