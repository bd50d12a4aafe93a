// Every bound on the analysis. Each makes it see less, and none makes it report more.

/** Work that was left undone. Whoever reaches one records it, and the review gets a note. */
export interface Limit {
  max: number;
  /** Reads on from "its work limit of 30,000". */
  unit: string;
  /** What may be missed past it. */
  misses: "races" | "nil values" | "findings";
  /** All of the code was still looked at, in fewer ways. */
  isMinor?: true;
}

export const STEPS_PER_RUN: Limit = { max: 30_000, unit: "steps in one run", misses: "races" };
/** Once an entry point has used this many, or its share of the package's, it gets no further run. */
export const STEPS_PER_ENTRY: Limit = { max: 20_000, unit: "steps over all schedules", misses: "races", isMinor: true };
export const RUNS_PER_ENTRY: Limit = {
  max: 18,
  unit: "runs through different branches",
  misses: "races",
  isMinor: true,
};
export const CALL_DEPTH: Limit = { max: 40, unit: "nested calls", misses: "races" };
export const GOROUTINES: Limit = { max: 160, unit: "goroutines in one run", misses: "races" };
export const ROUTES: Limit = { max: 64, unit: "routes on one server", misses: "races" };

/** Past this, a function's further calls are not followed. Each of those is still analysed on its own. */
export const NIL_STEPS: Limit = {
  max: 50_000,
  unit: "steps in one function's calls",
  misses: "nil values",
  isMinor: true,
};

/** Past any of these four, a type is unknown. Aliases and generics can double a type on every line. */
export const TYPE_PARTS: Limit = { max: 1_000, unit: "parts in one generic type", misses: "findings" };
export const INSTANCES: Limit = { max: 1_000, unit: "instances of one generic type", misses: "findings" };
export const TYPE_DEPTH: Limit = { max: 100, unit: "levels in one type", misses: "findings" };
export const EMBEDDED_FIELDS: Limit = { max: 1_000, unit: "embedded fields at one depth", misses: "findings" };

// What is read. Each of these has a note of its own, which names the file or the lines that were skipped.

/** Characters in one file. The largest hand-written files in Go's own tree have a fifth of this. */
export const MAX_FILE_LENGTH = 2_000_000;
/** Characters in all the files of one paste. */
export const MAX_PASTE_LENGTH = 300_000;
/** Characters in a generated file of the package, past which only its declarations are read. */
export const MAX_GENERATED_LENGTH = 100_000;
/** Characters in the tests beside the files of a quick review, past which they are not analysed. */
export const MAX_UNNAMED_TESTS_LENGTH = 60_000;
/** Levels of nested syntax. Real code stays below 100; the analysis recurses once or more per level. */
export const MAX_NESTING = 400;
/** Parses that one source may spend on finding its broken statements, and the levels of blocks that it looks into. */
export const MAX_REPAIR_PARSES = 3000;
export const MAX_REPAIR_DEPTH = 24;
/** Build tags of one file that are tried in every combination. A file that needs more is reviewed alone. */
export const MAX_FREE_TAGS = 6;
export const LOCK_STATES: Limit = {
  max: 64,
  unit: "different lock states at one line",
  misses: "findings",
  isMinor: true,
};
export const ACCESSES_PER_SUMMARY: Limit = { max: 4_000, unit: "shared accesses below one function", misses: "races" };

export const STEPS_PER_HANDLER: Limit = { max: 50_000, unit: "steps from one handler", misses: "findings" };

/** A package's runs share the first figure, and the second for each of its instructions. */
export const STEPS_PER_PACKAGE = 200_000;
export const STEPS_PER_INSTRUCTION = 30;

// The rest are the abstraction itself: a few iterations, calls or elements stand for all. They apply to most code that
// has a loop, and leave no line unread, so they get no note.

/** A run with longer loops is an extra, and may stop anywhere. */
export const STEPS_PER_LONG_RUN = 6_000;
/** Calls of one function that may be under way at once, on one stack or down one line of goroutines. */
export const MAX_RECURSION = 3;
/** A loop of known length runs in full up to this many times, fewer inside other loops. */
export const MAX_EXACT_TRIPS = 10;
export const MAX_NESTED_TRIPS = 40;
/** In one run, outer loops go on long enough for a small buffer to fill and wrap round. */
export const LONG_TRIPS = 36;
/** A loop of unknown length runs this often, so that a `go` inside it meets itself. */
export const UNKNOWN_TRIPS = 2;
export const LONG_UNKNOWN_TRIPS = 5;
/** A loop that polls for other goroutines: its iterations without news from them, and in all. */
export const IDLE_ITERATIONS = 8;
export const MAX_POLLS = 48;
/** Per cell. The first and the latest are kept, so that a hundred goroutines do not cost ten thousand comparisons. */
export const MAX_ACCESSES = 32;
/** Operations after which an unknown value no longer knows how it was computed. */
export const MAX_DERIVATION = 12;
/** A package-level table with more instructions than this is data: its values are taken as unknown. */
export const MAX_INITIALIZER = 400;
/** An entry point more calls than this from any goroutine is not run; the function that starts the goroutine is. */
export const MAX_DISTANCE = 8;
/** Calls into other packages that are followed in search of a `go` statement or of a wrapper around printing. */
export const MAX_IMPORTED_DEPTH = 2;
/** Fields of one value that unseen code is taken to fill in one by one. Further structs in it become unknown whole. */
export const MAX_HAVOC_FIELDS = 1000;
/** Calls into other packages that a run follows, unless it is of `main`. Later ones count as unseen code. */
export const IMPORTED_CALLS_PER_RUN = 60;
/** Levels of a value that printing or encoding it is taken to read. */
export const MAX_PRINT_DEPTH = 3;
/** An imported variable whose literal has more characters than this is data too, and its rows are not parsed. */
export const MAX_TABLE_LENGTH = 20_000;
/** A nil is followed this many calls down from where it is left unset. Each function is also a start of its own. */
export const MAX_NIL_CALLS = 5;
/** Levels of fields that a function's summary tells apart, and that a search for a lock or a method looks into. */
export const MAX_FIELD_DEPTH = 12;
/** A larger constant has its type, but no known value. */
export const MAX_CONSTANT_BITS = 1024;
export const MAX_CONSTANT_LENGTH = 4096;
/** Type inference goes round constraints and methods that mention each other this often. */
export const MAX_SOLVING_ROUNDS = 6;
export const MAX_METHOD_INFERENCE_DEPTH = 4;

// The search for hangs makes exact runs, on a budget of its own. It never looks at every schedule, so these get no note.

export const STEPS_PER_EXACT_RUN = 8_000;
/** For runs in which long loops are made in full: where a run for races left a goroutine waiting, and elsewhere. */
export const STEPS_PER_FULL_RUN = 150_000;
export const STEPS_PER_UNPROMPTED_FULL_RUN = 25_000;
/** An entry point has the first figure, or the second if its runs take more steps than the third. */
export const HANG_STEPS_PER_ENTRY = 30_000;
export const HANG_STEPS_PER_LONG_ENTRY = 10_000;
export const LONG_EXACT_RUN = 2_000;
export const HANG_RUNS_PER_ENTRY = 100;
/** Random and combined schedules stop once this many of them in a row have put no two operations in a new order. */
export const MAX_STALE_RUNS = 5;
/** A package has this many, and this share of what its runs for races took. */
export const HANG_STEPS_PER_PACKAGE = 40_000;
export const HANG_SHARE = 0.12;
/** Of those, for all of its tests. Their authors run them, so few hang. */
export const HANG_STEPS_FOR_TESTS = 30_000;
/** The runs that may be spent on checking that one hang does not rest on a guess. */
export const RUNS_PER_CHECK = 24;
/** The pairs of a type's methods that a made-up client tries, and how often it calls one that closes nothing. */
export const CLIENTS_PER_TYPE = 12;
export const CLIENT_CALLS = 4;
export const EXACT_GOROUTINES = 1_100;
export const EXACT_RECURSION = 8;
/** Iterations, by what the loop does: it has a length, receives messages, waits for time, polls, or only computes.
 * Once a run has shown that the loops do not end within these, the others are `brief`. */
export const EXACT_TRIPS = { counted: 24, fed: 80, timed: 12, polling: 3, computing: 64, brief: 6 };
/** How often a polling loop that has had its iterations looks again. */
export const PARKED_RETRIES = 6;
/** In nanoseconds. A goroutine may well be this late, so a shorter sleep or timer decides nothing. */
export const TIME_SLACK = 1_100_000;

/** What an exact run takes for the counts that it does not know. A setting is a parameter, or the number of CPUs. */
export interface Sizes {
  lengths: number;
  settings: number;
}

export const SIZES: readonly [Sizes, Sizes, Sizes] = [
  { lengths: 2, settings: 2 },
  { lengths: 6, settings: 2 },
  { lengths: 11, settings: 3 },
];
/** Calls through which a pooled request is followed from its handler. */
export const MAX_LOAN_DEPTH = 6;
/** Fields and elements in an access path. A longer one goes round a recursive type, or is found from nearer by. */
export const MAX_PATH_LENGTH = 6;
/** A copy of a struct is split into its fields, and those of the structs inside it until there are about this many. */
export const MAX_FIELDS_PER_COPY = 200;
/** Calls that an access is carried up through before it has met a type that shows it is shared. */
export const MAX_UNANCHORED_CALLS = 4;
/** A call through an interface or a field with more possible targets than this is taken as a call to unseen code. */
export const MAX_DYNAMIC_TARGETS = 4;
/** Calls deep that summaries follow into the module's other packages, which get reviews of their own. */
export const MAX_IMPORTED_CALLS = 2;
/** Ways of reaching one access that a summary keeps, and roots from which each is tried against the others. */
export const MAX_WAYS_PER_SITE = 6;
export const MAX_ROOTS_PER_SITE = 3;
/** Calls between a lock that is held and another that is taken. Further down, some condition is likely to keep them apart. */
export const MAX_LOCK_CALLS = 4;

/** Findings of one package for which a repair is looked for. */
export const MAX_REPAIRED_FINDINGS = 40;
/** Reviews of repaired code, for one package. Each tries all the repairs that have no declaration in common. */
export const MAX_FIX_TRIALS = 12;
/** In characters: the files whose functions one such review analyses, and the sum over all of them. */
export const MAX_TRIAL_LENGTH = 150_000;
export const MAX_TRIED_LENGTH = 300_000;
/** No such review starts once the machine has taken this many steps in those before it. */
export const MAX_TRIED_STEPS = 300_000;
/** Calls deep that a repair looks for a wait or a lock before it holds a lock around them. */
export const MAX_FIX_CALL_DEPTH = 6;
/** A longer run of aligned lines is left to gofmt, since each of its lines may have a fix that moves all the others. */
export const MAX_REALIGNED_LINES = 12;
/** Findings that share a fix each carry it, until its copies come to this many edits. */
export const MAX_REPEATED_EDITS = 200;
/** The same between a goroutine or an entry point, and an access that it is blamed for. */
export const MAX_BLAMED_CALLS = 4;
