// A race's reason says why nothing orders its accesses. It must name what the reader relied on, and nothing else.
import { expect, test } from "vitest";
import { cases, reviewCase } from "./cases.js";

const CAUSES = {
  sleep: /sleep/,
  timeout: /timeout/,
  "a buffered send": /buffered channel/,
  semaphore: /semaphore/,
  "a signal": /only tells/,
  "an early Done": /`Done` comes before/,
  "different locks": /different/,
  "the read lock": /read lock/,
  "a lock on one side": /Only one side/,
  "an atomic on one side": /atomic/,
  requests: /each request/,
};

function causesIn(file, declaration) {
  const { findings } = reviewCase(cases.find(({ name }) => name === `data-race/${file}`));
  const finding = findings.find((candidate) => candidate.declaration === declaration);
  expect(finding?.rule).toBe("data-race");
  return Object.keys(CAUSES).filter((cause) => CAUSES[cause].test(finding.reason));
}

test.for([
  ["channels.go", "sleeps", "sleep"],
  ["channels.go", "timeoutArm", "timeout"],
  ["channels.go", "bufferedReceiveThenSend", "a buffered send"],
  ["channels.go", "asSemaphore", "semaphore"],
  ["waiting.go", "cancelWithoutWait", "a signal"],
  ["waiting.go", "deadline", "timeout"],
  ["waiting.go", "doneTooEarly", "an early Done"],
  ["waiting.go", "deferredAfterDone", "an early Done"],
  ["waiting.go", "plainBesideAtomic", "an atomic on one side"],
  ["locks.go", "differentLocks", "different locks"],
  ["locks.go", "lockOfItsOwn", "different locks"],
  ["locks.go", "writeUnderReadLock", "the read lock"],
  ["locks.go", "Fridge.Eggs", "a lock on one side"],
  ["handlers.go", "remember", "requests"],
])("the race in %s %s is put down to %s", ([file, declaration, cause]) => {
  expect(causesIn(file, declaration)).toEqual([cause]);
});

test.for([
  ["channels.go", "writeAfterSend"],
  ["channels.go", "waitsForOneOfTwo"],
  ["channels.go", "defaultArm"],
  ["handed-over.go", "reusedBuffer"],
  ["waiting.go", "atomicFlagIgnored"],
])("the race in %s %s is not put down to something that it lacks", ([file, declaration]) => {
  const allowed = declaration === "reusedBuffer" ? ["a buffered send"] : [];
  expect(causesIn(file, declaration).filter((cause) => !allowed.includes(cause))).toEqual([]);
});
