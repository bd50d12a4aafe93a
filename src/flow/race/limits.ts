// Every bound here makes the engine see less, never more: docs/races.md says what each one costs.

/** Instructions in one run of one entry point. */
export const STEPS_PER_RUN = 30_000;
/** A long run is an extra, and may stop anywhere. */
export const STEPS_PER_LONG_RUN = 6_000;
/** Once an entry point has used this many, or its share of what is left, it gets no further run. */
export const STEPS_PER_ENTRY = 20_000;
/** The whole program gets the first figure, and the second for each of its instructions. */
export const STEPS_PER_PROGRAM = 200_000;
export const STEPS_PER_INSTRUCTION = 30;
export const MAX_RUNS = 18;

export const MAX_CALL_DEPTH = 40;
/** Calls of one function that may be under way at once, on one stack or down one line of goroutines. */
export const MAX_RECURSION = 3;
export const MAX_GOROUTINES = 160;

/** A loop of known length runs in full up to this many times, fewer inside other loops. */
export const MAX_EXACT_TRIPS = 10;
export const MAX_NESTED_TRIPS = 40;
/** In one run, outer loops go on long enough for a small buffer to fill and wrap round. */
export const LONG_TRIPS = 36;
/** A loop of unknown length runs this often, so that a `go` inside it meets itself. */
export const UNKNOWN_TRIPS = 2;
export const LONG_UNKNOWN_TRIPS = 5;
/** A loop that waits for others: its turns without news from them, and in all. */
export const IDLE_TURNS = 8;
export const MAX_TURNS = 48;
