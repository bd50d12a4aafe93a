import { addressed, channel, copied } from "./variables.mjs";

const mu = addressed("sync.Mutex");
const rw = addressed("sync.RWMutex");
const wg = addressed("sync.WaitGroup");
const once = addressed("sync.Once");
const flag = addressed("atomic.Bool");
const unbuffered = { signal: channel() };
const buffered = { signal: channel("$workers") };
const cond = { mu, cond: copied("*sync.Cond", "sync.NewCond(&$mu)"), finished: addressed("int") };
const context = (make) => ({
  vars: { ctx: copied("context.Context"), cancel: copied("context.CancelFunc") },
  setup: `$ctx, $cancel = context.${make}`,
});
const cancellable = context("WithCancel(context.Background())");

const SIDES = ["sides"];
const PEERS = ["peers"];
const ALL = ["peers", "sides"];
const ONE = { loop: ["one"] };
const MANY = { loop: ["small", "large", "computed", "over a slice"] };

const SEND = "$signal <- struct{}{}";
const SEND_ALL = `for range $workers { ${SEND} }`;
const RECEIVE_ALL = "for range $workers { <-$signal }";
const NAP = "time.Sleep(2 * time.Millisecond)";
const LOCKED = "$mu.Lock(); ACCESS; $mu.Unlock()";
const COUNT_DOWN = "$mu.Lock(); $finished++; $mu.Unlock(); $cond.Broadcast()";
const AWAIT_COUNT = "$mu.Lock(); for $finished < $workers { $cond.Wait() }; $mu.Unlock(); ACCESS";
const AWAIT_FLAG = "for !$flag.Load() { runtime.Gosched() }; ACCESS";
const WAITED = { vars: { wg }, launch: "$wg.Add(1); LAUNCH", other: "$wg.Wait(); ACCESS" };

const both = (code) => ({ worker: code, other: code });
const workerFirst = (vars, signal, wait) => ({ vars, worker: `ACCESS; ${signal}`, other: `${wait}; ACCESS` });
const otherFirst = (vars, signal, wait) => ({ vars, other: `ACCESS; ${signal}`, worker: `${wait}; ACCESS` });

/**
 * How the goroutines synchronise, or fail to.
 * - `worker` and `other` surround each side's ACCESS. They may be functions of whether that access writes.
 * - `setup` runs before any worker starts, and `launch` surrounds the LAUNCH of each.
 * - `orders` lists whom the Go memory model then orders on every path: workers with each other (`peers`), and workers
 *   with the other side (`sides`).
 * Every goroutine must end, whatever the schedule.
 */
export const SYNCHRONISATION = {
  none: {},
  sleep: { other: `${NAP}; ACCESS` },
  "sleep in the worker": { worker: `${NAP}; ACCESS` },
  "access before the start": { setup: "ACCESS", other: "", orders: SIDES },
  "wait after each start": { vars: unbuffered, launch: "LAUNCH; <-$signal", worker: `ACCESS; ${SEND}`, orders: ALL },

  "unbuffered, worker sends when done": { ...workerFirst(unbuffered, SEND, RECEIVE_ALL), orders: SIDES },
  "unbuffered, worker receives when done": { ...workerFirst(unbuffered, "<-$signal", SEND_ALL), orders: SIDES },
  "unbuffered, worker receives to begin": { ...otherFirst(unbuffered, SEND_ALL, "<-$signal"), orders: SIDES },
  "unbuffered, worker sends to begin": { ...otherFirst(unbuffered, RECEIVE_ALL, SEND), orders: SIDES },
  "buffered, worker sends when done": { ...workerFirst(buffered, SEND, RECEIVE_ALL), orders: SIDES },
  "buffered, worker receives when done": workerFirst(buffered, "<-$signal", SEND_ALL),
  "buffered, worker receives to begin": { ...otherFirst(buffered, SEND_ALL, "<-$signal"), orders: SIDES },
  "buffered, worker sends to begin": otherFirst(buffered, RECEIVE_ALL, SEND),
  "send too early": { vars: unbuffered, worker: `${SEND}; ACCESS`, other: `${RECEIVE_ALL}; ACCESS` },
  "receive too late": { vars: unbuffered, worker: `ACCESS; ${SEND}`, other: `ACCESS; ${RECEIVE_ALL}` },
  "one receive for many": { ...workerFirst(buffered, SEND, "<-$signal"), only: MANY },
  "one receive too few": { ...workerFirst(buffered, SEND, "for range $workers - 1 { <-$signal }"), only: MANY },

  "close when done": {
    vars: unbuffered,
    worker: "defer close($signal); ACCESS",
    other: "<-$signal; ACCESS",
    orders: SIDES,
    only: ONE,
  },
  "close to begin": { ...otherFirst(unbuffered, "close($signal)", "<-$signal"), orders: SIDES },
  "close too early": { vars: unbuffered, worker: "<-$signal; ACCESS", other: "close($signal); ACCESS" },
  "range until closed": {
    vars: buffered,
    worker: `${SEND}; ACCESS; close($signal)`,
    other: "for range $signal {}; ACCESS",
    orders: SIDES,
    only: ONE,
  },
  "range until a waiter closes": {
    ...WAITED,
    vars: { ...unbuffered, wg },
    worker: `defer $wg.Done(); ${SEND}; ACCESS`,
    other: "go func() { $wg.Wait(); close($signal) }(); for range $signal {}; ACCESS",
    orders: SIDES,
  },
  "access inside the range": {
    vars: unbuffered,
    worker: `${SEND}; ACCESS; close($signal)`,
    other: "for range $signal { ACCESS }",
    only: ONE,
  },

  "select with a timeout": {
    vars: buffered,
    worker: `${NAP}; ACCESS; ${SEND}`,
    other: "for range $workers { select { case <-$signal: ; case <-time.After(time.Microsecond): } }; ACCESS",
  },
  "select with a default": workerFirst(buffered, SEND, "for range $workers { select { case <-$signal: ; default: } }"),
  "access in the receiving arm": {
    vars: buffered,
    worker: `ACCESS; ${SEND}`,
    other: 'select { case <-$signal: ACCESS; case <-time.After(time.Second): fmt.Println("late") }',
    orders: SIDES,
    only: ONE,
  },
  "access in the default arm": {
    vars: buffered,
    worker: `${NAP}; ACCESS; ${SEND}`,
    other: "select { case <-$signal: ; default: ACCESS }",
    only: ONE,
  },
  "select polled until done": {
    ...workerFirst(buffered, SEND, "poll: for { select { case <-$signal: break poll; default: runtime.Gosched() } }"),
    orders: SIDES,
    only: ONE,
  },

  Mutex: { vars: { mu }, ...both(LOCKED), orders: ALL },
  "Mutex with defer": { vars: { mu }, worker: "$mu.Lock(); defer $mu.Unlock(); ACCESS", other: LOCKED, orders: ALL },
  "Mutex through a Locker": {
    vars: { mu, locker: copied("sync.Locker", "sync.Locker(&$mu)") },
    worker: "$locker.Lock(); ACCESS; $locker.Unlock()",
    other: LOCKED,
    orders: ALL,
  },
  "Mutex unlocked by the worker": {
    vars: { mu },
    setup: "$mu.Lock()",
    worker: "ACCESS; $mu.Unlock()",
    other: LOCKED,
    orders: SIDES,
    only: ONE,
  },
  "Mutex in the workers only": { vars: { mu }, worker: LOCKED, orders: PEERS },
  "Mutex unlocked too early": { vars: { mu }, ...both("$mu.Lock(); $mu.Unlock(); ACCESS") },
  "different Mutexes": {
    vars: { mu, second: mu },
    worker: LOCKED,
    other: "$second.Lock(); ACCESS; $second.Unlock()",
    orders: PEERS,
  },
  "Mutex per call": both("var local sync.Mutex; local.Lock(); ACCESS; local.Unlock()"),
  "Mutex per goroutine": {
    vars: { locks: addressed("[64]sync.Mutex") },
    worker: "$locks[$id].Lock(); ACCESS; $locks[$id].Unlock()",
    other: "$locks[63].Lock(); ACCESS; $locks[63].Unlock()",
  },
  RWMutex: {
    vars: { rw },
    ...both((writes) => (writes ? "$rw.Lock(); ACCESS; $rw.Unlock()" : "$rw.RLock(); ACCESS; $rw.RUnlock()")),
    orders: ALL,
  },
  "RLock for everything": { vars: { rw }, ...both("$rw.RLock(); ACCESS; $rw.RUnlock()") },
  "RLock in the workers, Lock outside": {
    vars: { rw },
    worker: "$rw.RLock(); defer $rw.RUnlock(); ACCESS",
    other: "$rw.Lock(); ACCESS; $rw.Unlock()",
    orders: SIDES,
  },
  TryLock: { vars: { mu }, ...both("if $mu.TryLock() { ACCESS; $mu.Unlock() }"), orders: ALL },
  "TryLock ignored": { vars: { mu }, ...both(`held := $mu.TryLock(); ACCESS; ${NAP}; if held { $mu.Unlock() }`) },

  WaitGroup: { ...WAITED, worker: "defer $wg.Done(); ACCESS", orders: SIDES },
  "WaitGroup with one Add": {
    ...workerFirst({ wg }, "$wg.Done()", "$wg.Wait()"),
    setup: "$wg.Add($workers)",
    orders: SIDES,
  },
  "Wait for wg.Go": { other: "$group.Wait(); ACCESS", orders: SIDES, only: { start: ["wg.Go"] } },
  "deferred access, then Done": { ...WAITED, worker: "defer $wg.Done(); defer func() { ACCESS }()", orders: SIDES },
  "Done, then deferred access": { ...WAITED, worker: "defer func() { ACCESS }(); defer $wg.Done()" },
  "early Done": { ...WAITED, worker: "$wg.Done(); ACCESS" },
  "late Wait": { ...WAITED, worker: "defer $wg.Done(); ACCESS", other: "ACCESS; $wg.Wait()" },
  // `Add` races with `Wait` whatever memory is touched.
  "late Add": { ...WAITED, launch: "LAUNCH", worker: "$wg.Add(1); defer $wg.Done(); ACCESS", racesItself: true },

  Once: { vars: { once }, ...both("$once.Do(func() { ACCESS })"), orders: ALL },
  "access after Once": {
    vars: { once },
    worker: "$once.Do(func() { ACCESS })",
    other: "$once.Do(func() {}); ACCESS",
    orders: ALL,
  },
  "Once in the workers only": { vars: { once }, worker: "$once.Do(func() { ACCESS })", orders: PEERS },
  "Once per call": both("var local sync.Once; local.Do(func() { ACCESS })"),

  Cond: { vars: cond, worker: `ACCESS; ${COUNT_DOWN}`, other: AWAIT_COUNT, orders: SIDES },
  "Cond with the access under its lock": {
    vars: cond,
    worker: "$cond.L.Lock(); ACCESS; $finished++; $cond.Signal(); $cond.L.Unlock()",
    other: "$cond.L.Lock(); for $finished < $workers { $cond.Wait() }; ACCESS; $cond.L.Unlock()",
    orders: ALL,
  },
  "Cond signalled too early": { vars: cond, worker: `${COUNT_DOWN}; ACCESS`, other: AWAIT_COUNT },

  "atomic flag when done": {
    vars: { flag },
    worker: "ACCESS; $flag.Store(true)",
    other: AWAIT_FLAG,
    orders: SIDES,
    only: ONE,
  },
  "atomic flag to begin": { vars: { flag }, worker: AWAIT_FLAG, other: "ACCESS; $flag.Store(true)", orders: SIDES },
  "atomic flag set too early": { vars: { flag }, worker: "$flag.Store(true); ACCESS", other: AWAIT_FLAG },
  "one atomic flag for many": { vars: { flag }, worker: "ACCESS; $flag.Store(true)", other: AWAIT_FLAG, only: MANY },
  "atomic flag not waited for": workerFirst({ flag }, "$flag.Store(true)", "fmt.Println($flag.Load())"),
  "atomic counter": {
    ...workerFirst(
      { arrived: addressed("int32") },
      "atomic.AddInt32(&$arrived, 1)",
      "for int(atomic.LoadInt32(&$arrived)) < $workers { runtime.Gosched() }",
    ),
    orders: SIDES,
  },
  "atomic spin lock": {
    vars: { flag },
    ...both("for !$flag.CompareAndSwap(false, true) { runtime.Gosched() }; ACCESS; $flag.Store(false)"),
    orders: ALL,
  },
  "atomic claim": { vars: { flag }, ...both("if $flag.CompareAndSwap(false, true) { ACCESS }"), orders: ALL },

  "cancel when done": {
    ...cancellable,
    worker: "defer $cancel(); ACCESS",
    other: "<-$ctx.Done(); ACCESS",
    orders: SIDES,
    only: ONE,
  },
  "cancel to begin": { ...cancellable, worker: "<-$ctx.Done(); ACCESS", other: "ACCESS; $cancel()", orders: SIDES },
  "cancel with no wait": {
    ...cancellable,
    worker: "if $ctx.Err() == nil { ACCESS }",
    other: `${NAP}; $cancel(); ACCESS`,
  },
  "context that times out": {
    ...context("WithTimeout(context.Background(), time.Microsecond)"),
    worker: `defer $cancel(); ${NAP}; ACCESS`,
    other: "<-$ctx.Done(); ACCESS",
    only: ONE,
  },

  "channel as a lock": { vars: { signal: channel(1) }, ...both(`${SEND}; ACCESS; <-$signal`), orders: ALL },
  "channel holding a token": {
    vars: { signal: channel(1) },
    setup: SEND,
    ...both(`<-$signal; ACCESS; ${SEND}`),
    orders: ALL,
  },
  "semaphore of two": { vars: { signal: channel(2) }, ...both(`${SEND}; ACCESS; ${NAP}; <-$signal`) },
  "semaphore filled to wait": {
    ...workerFirst({ signal: channel(2) }, "<-$signal", `for range cap($signal) { ${SEND} }`),
    launch: `${SEND}; LAUNCH`,
    orders: SIDES,
  },
};
