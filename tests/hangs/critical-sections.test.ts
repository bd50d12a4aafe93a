import { expect, test } from "vitest";
import { mayHoldLockForLong } from "../../dist/src/concurrency/explore/critical-sections.js";
import { Flow } from "../../dist/src/flow/index.js";
import { check, parse, Source } from "../../dist/src/go/index.js";

function holdsForLong(body) {
  const text = `package p
import ("io"; "sort"; "sync")
var (mu, other sync.Mutex; wg sync.WaitGroup; news chan int; names []string; n int)
func bump() { n++ }
func tell() { news <- n }
func use(w io.Writer, hook func()) {
${body.replaceAll("; ", "\n")}
}`;
  return mayHoldLockForLong(new Flow(check(parse(new Source("p.go", text)).files), () => 25).code);
}

test.each([
  "mu.Lock(); bump(); mu.Unlock(); tell()",
  "mu.Lock(); defer mu.Unlock(); sort.Strings(names)",
  "defer tell(); mu.Lock(); defer mu.Unlock(); bump()",
  "mu.Lock(); if n > 0 { mu.Unlock(); return }; mu.Unlock()",
])("a lock only delays others in: %s", (body) => {
  expect(holdsForLong(body)).toBe(false);
});

test.each([
  "mu.Lock(); tell(); mu.Unlock()",
  "mu.Lock(); defer mu.Unlock(); defer tell()",
  "mu.Lock(); wg.Wait(); mu.Unlock()",
  "mu.Lock(); for range news {}; mu.Unlock()",
  "mu.Lock(); other.Lock(); other.Unlock(); mu.Unlock()",
  "mu.Lock(); hook(); mu.Unlock()",
  "mu.Lock(); w.Write(nil); mu.Unlock()",
  "mu.Lock(); if n > 0 { return }; mu.Unlock()",
  "for range names { mu.Lock(); defer mu.Unlock() }",
])("a lock may have a part in a hang in: %s", (body) => {
  expect(holdsForLong(body)).toBe(true);
});
