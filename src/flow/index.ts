// What code does: control flow, memory, calls and goroutines. The other layers import from here.
export * from "./calls.js";
export * from "./code.js";
export * from "./control.js";
export type { Copy } from "./copies/copies.js";
export type { LostWrite } from "./copies/lost-writes.js";
export type { DriftingCopy, EarlyBinding } from "./copies/stale-copies.js";
export type { Use } from "./copies/uses.js";
export { Flow } from "./flow.js";
export type * from "./ir/ir.js";
export * from "./ir/operands.js";
export { calleeName } from "./library.js";
export type { NilFault } from "./nil/nil-analysis.js";
export * from "./paths.js";
export * from "./values/dispatch.js";
export type { Format, Formatted } from "./values/formatting.js";
