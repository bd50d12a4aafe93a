// V8's defaults suit a process that has cores to spare for its compilers. Its flags must be set before any thread starts
// or any WebAssembly is compiled.
import { setFlagsFromString } from "node:v8";
import type { BackendSettings } from "../../jobs/backend.js";

/** Most functions of the parser and of Postgres are never called, and the rest are still validated when they are. */
const LAZY_VALIDATION = "--wasm-lazy-validation";

export function tuneForCheck(): void {
  setFlagsFromString(LAZY_VALIDATION);
  // V8 would start to optimise the parser within the first small file, and could not exit until that was done.
  setFlagsFromString("--wasm-tiering-budget=200000000");
  // Optimising took as much processor time as the review. With less inlining it takes half, for code that is as fast.
  setFlagsFromString("--max-inlined-bytecode-size=60");
  setFlagsFromString("--max-inlined-bytecode-size-cumulative=100");
  // A regular expression's bytecode runs once, before it is compiled to machine code.
  setFlagsFromString("--no-regexp-peephole-optimization");
}

export function tuneForService(backend: BackendSettings): void {
  setFlagsFromString(LAZY_VALIDATION);
  // Optimising Postgres's WebAssembly takes seconds of CPU and about 70 MB that is never given back, and gains little.
  if ("dataDir" in backend)
    for (const flag of ["--no-wasm-dynamic-tiering", "--no-wasm-tier-up"]) setFlagsFromString(flag);
  // Node 20 optimises a function so early that, just after a start, compiling takes as much CPU as the analysis.
  if (process.versions.node.startsWith("20.")) setFlagsFromString("--interrupt-budget=800000");
}
