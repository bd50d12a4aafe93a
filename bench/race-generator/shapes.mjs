// The code around the accesses. Entries that declare something get the Scope of scope.mjs to do it with.
import { addressed, channel, copied } from "./variables.mjs";

const literal = (body) => `func() {\n${body}\n}`;
const counted = (body) => `for id := 0; id < $workers; id++ {\n${body}\n}`;
const ranged = (over) => (body) => `for ${body.includes("$id") ? "id := " : ""}range ${over} {\n${body}\n}`;

const pool = (size) => ({
  vars: { jobs: channel("$workers", "int") },
  // A job is a call of its own, so that its defers run before the next.
  setup: (body, scope) => `for range ${size} { go ${literal(ranged("$jobs")(scope.func("work", body)))}() }`,
  launch: () => "$jobs <- $id",
  launched: "close($jobs)",
});

/** How one worker starts. `launched` follows the last start, and `end` closes `main`. */
export const STARTS = {
  literal: { launch: (body) => `go ${literal(body)}()` },
  "literal with an argument": { launch: (body) => `go func(id int) {\n${body.replaceAll("$id", "id")}\n}($id)` },
  function: { launch: (body, scope) => `go ${scope.func("work", body)}` },
  method: { launch: (body, scope) => `go $s.work(${scope.method("work", body).args})` },
  "method value": { launch: (body, scope) => `run := $s.work; go run(${scope.method("work", body).args})` },
  nested: { launch: (body) => `go ${literal(`go ${literal(body)}()`)}()` },
  "time.AfterFunc": { launch: (body) => `time.AfterFunc(time.Microsecond, ${literal(body)})` },
  "wg.Go": {
    vars: { group: addressed("sync.WaitGroup") },
    launch: (body) => `$group.Go(${literal(body)})`,
    end: "$group.Wait()",
  },
  pool: pool(3),
  "pool of one": { ...pool(1), orders: ["peers"] },
  constructor: {
    launch: (body, scope) => `go $s.work(${scope.method("work", body).args})`,
    inConstructor: true,
    only: { home: ["field"] },
  },
};

/** How many workers start: one, or from 3 to 63 so that the tables' indices hold. */
export const LOOPS = {
  one: { workers: "1", repeat: (launch) => launch.replaceAll("$id", "0") },
  small: { workers: "3", repeat: counted },
  large: { workers: "50", repeat: ranged("$workers") },
  computed: { vars: { workers: copied("int", "min(runtime.NumCPU(), 8) + 2") }, repeat: counted },
  "over a slice": {
    vars: { names: copied("[]string", '[]string{"a", "b", "c", "d"}') },
    workers: "len($names)",
    repeat: ranged("$names"),
  },
};

/** How a side reaches the memory. `name` is free for it to declare. */
export const ROUTES = {
  direct: ({ code }) => code,
  function: ({ code }, name, scope) => scope.func(name, code),
  method: ({ code }, name, scope) => `$s.${name}(${scope.method(name, code).args})`,
  interface: ({ code }, name, scope) => {
    const { params, args } = scope.method(name, code);
    scope.declare(`type ${name}er interface { ${name}(${params}) }`);
    return `var target ${name}er = $s; target.${name}(${args})`;
  },
  closure: ({ code, id }, name, scope) => {
    scope.share({ [name]: copied("func(int)", `func(id int) {\n${code.replaceAll("$id", "id")}\n}`) });
    return `$${name}(${id})`;
  },
  "generic helper": ({ code, generic, id }) =>
    generic ?? `apply(${id}, func(id int) {\n${code.replaceAll("$id", "id")}\n})`,
  defer: ({ code }, name, scope) => scope.func(name, `defer ${literal(code)}()`),
};

/** Where the side that is not a worker runs, once all workers have started. */
export const OTHER_SIDES = {
  main: (code) => code,
  "another goroutine": (code) => `over := make(chan bool); go ${literal(`${code}\nover <- true`)}(); <-over`,
};

/** What a worker does to the memory, and what the other side does. */
export const ROLES = {
  "write, read": { worker: "write", other: "read" },
  "write, write": { worker: "write", other: "write" },
  "read, write": { worker: "read", other: "write" },
  "read, read": { worker: "read", other: "read" },
  "write, nothing": { worker: "write" },
};

/** Code that both sides run first, and that neither races nor orders anything. */
export const NOISE = {
  none: { code: "" },
  "local work": { code: "sum := 0; for i := range 4 { sum += i }; fmt.Println(sum)" },
  "read-only settings": {
    vars: { settings: copied("map[string]int", 'map[string]int{"retries": 2}') },
    code: 'if $settings["retries"] > 5 { fmt.Println("patient") }',
  },
  "guarded statistics": {
    vars: { statsMu: addressed("sync.Mutex"), calls: addressed("int") },
    code: "$statsMu.Lock(); $calls++; $statsMu.Unlock()",
  },
  "atomic statistics": { vars: { ticks: addressed("atomic.Int64") }, code: "$ticks.Add(1)" },
  "a goroutine of its own": { code: "answer := make(chan int); go func() { answer <- 42 }(); fmt.Println(<-answer)" },
  recover: { code: "defer func() { if r := recover(); r != nil { panic(r) } }()" },
};
