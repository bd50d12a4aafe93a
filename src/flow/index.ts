// What code does: control flow, memory, calls and goroutines. The other layers import from here.
export { Flow } from "./flow.js";
