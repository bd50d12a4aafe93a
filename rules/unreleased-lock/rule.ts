import { mutexOperationOf, type LockImbalance } from "../../src/concurrency/index.js";
import { effectOf, groupBy, operandsOf, type Instr } from "../../src/flow/index.js";
import { textOf, type Span } from "../../src/go/index.js";
import { lineBefore, replace } from "../shared/edits.js";
import { callerAt, timelineOf, toldApart } from "../shared/timelines.js";
import type { FixEdits, Timeline, Report, Rule } from "../shared/rule.js";
import { startsItsLine } from "../shared/syntax.js";
import { code, nameOfLock } from "../shared/words.js";

export const unreleasedLock: Rule = {
  id: "unreleased-lock",
  severity: "warning",
  needsRaceAnalysis: true,
  summary: "A mutex stays locked on one path, or is unlocked when it is not held or in the wrong way",
  *check({ concurrency }) {
    const imbalances = concurrency.lockImbalances();
    for (const [first, ...others] of groupBy(imbalances, ({ lock }) => lock).values())
      if (first) yield report(first, others);
    for (const bad of concurrency.simulation().badUnlocks) {
      const { instr } = bad.unlock;
      if (bad.held && !imbalances.some(({ at }) => at === instr))
        yield report({ kind: "wrong-unlock", lock: bad.held.instr, at: instr, unlock: undefined }, []);
      else if (!imbalances.some(({ at, unlock }) => at === instr || unlock === instr)) yield reportNotHeld(instr);
    }
  },
};

const FATAL = "Go ends the program with a fatal error, which `recover` cannot catch.";

const statementOf = (instr: Instr): Span =>
  instr.op === "call"
    ? instr.statement
    : instr.node.kind === "block"
      ? { ...instr.node, pos: instr.node.end - 1 }
      : instr.node;

function report(imbalance: LockImbalance, others: readonly LockImbalance[]): Report {
  const { kind, lock, at, unlock } = imbalance;
  const mutex = nameOfLock(lock);
  const common = {
    kind,
    at: statementOf(at),
    related: [
      ...(at === lock ? [] : [{ at: lock.node, label: `${isShared(lock) ? "read-locks" : "locks"} ${mutex}` }]),
      ...(unlock
        ? [
            {
              at: statementOf(unlock),
              label: kind === "unlocks-twice" ? "unlocks it first" : "only other paths unlock it",
              follows: unlock.node.pos > at.node.pos,
            },
          ]
        : []),
      ...others
        .filter((other) => other.kind === kind)
        .map((other) => ({ at: statementOf(other.at), label: "so does this", follows: true })),
    ],
    causes: [lock],
  };
  switch (kind) {
    case "returns-locked":
    case "loops-locked":
      return {
        ...common,
        message:
          kind === "returns-locked"
            ? `this path returns with ${mutex} still locked, so the next call that needs it waits for ever`
            : `this path goes round the loop with ${mutex} still locked, so the next iteration waits for ever`,
        reason:
          "A mutex stays locked until `Unlock` is called. Leaving the function or the iteration does not release it.",
        advice:
          kind === "returns-locked"
            ? "Unlock it on this path too, or use `defer` straight after the lock."
            : "Unlock it before the next iteration.",
        label: "leaves it locked",
        goroutines: timelinesOf(imbalance),
        fix: unlockBefore([imbalance, ...others]),
      };
    case "defers-in-loop":
      return {
        ...common,
        message: `this \`defer\` unlocks ${mutex} only when the function returns, so the next iteration waits for ever`,
        reason: "A deferred call runs at the end of its function, and not at the end of the loop's body.",
        advice: "Unlock it at the end of each iteration, or move the loop's body into a function of its own.",
        label: "does not run until the function returns",
      };
    case "unlocks-twice":
      return {
        ...common,
        message: `${mutex} is unlocked a second time here, which ends the program`,
        reason: `On this path it has been unlocked already. ${FATAL}`,
        advice: "Unlock it once on each path: either with `defer`, or by hand.",
        label: at.op === "call" && at.mode === "defer" ? "unlocks it again, on return" : "unlocks it again",
      };
    case "wrong-mutex":
      return {
        ...common,
        message: `this unlocks ${nameOfLock(at)}, but it is ${mutex} that was locked`,
        reason: `${mutex} stays locked, and ${nameOfLock(at)} is unlocked though this function does not hold it. ${FATAL}`,
        advice: "Lock and unlock the same mutex.",
        label: "unlocks another mutex",
      };
    case "wrong-unlock": {
      const [taken, wanted] = isShared(lock) ? ["RLock", "RUnlock"] : ["Lock", "Unlock"];
      const name = at.node.kind === "call" && at.node.callee.kind === "selector" ? at.node.callee.name : undefined;
      return {
        ...common,
        message: `${mutex} was taken with ${code(taken)}, so it must be released with ${code(wanted)}`,
        reason: `An \`RWMutex\` counts its readers apart from its writer, and this releases a lock that nobody holds. ${FATAL}`,
        advice: "Pair `Lock` with `Unlock`, and `RLock` with `RUnlock`.",
        label: "releases the other kind",
        fix: name && { title: `Call ${code(wanted)}`, certain: false, edits: [replace(name, wanted)] },
      };
    }
  }
}

function timelinesOf({ kind, lock, at }: LockImbalance): Timeline[] | undefined {
  // A read lock that is left behind stops only a writer, whose line is not known here.
  if (isShared(lock)) return undefined;
  const locks = [{ instr: lock, label: `locks ${nameOfLock(lock)}` }];
  const leaves = { at: statementOf(at), label: "leaves it locked" };
  const waits = { at: lock.node, label: `waits for ${nameOfLock(lock)}`, role: "wait" as const };
  const caller = callerAt(lock);
  return kind === "loops-locked"
    ? [timelineOf(caller, locks, [leaves, waits])]
    : toldApart([timelineOf(caller, locks, [leaves]), timelineOf(caller, [], [waits])]);
}

const reportNotHeld = (unlock: Instr): Report => ({
  at: statementOf(unlock),
  kind: "not-held",
  message: `${nameOfLock(unlock)} is unlocked here while it is not locked, which ends the program`,
  reason: `Nothing has locked it, or it has been unlocked already. ${FATAL}`,
  advice: "Unlock only what this path has locked, and only once.",
});

const isShared = (call: Instr): boolean => mutexOperationOf(call)?.shared === true;

/** Possible where each path leaves by a statement on a line of its own, which reads nothing that the lock may guard. */
function unlockBefore(imbalances: readonly LockImbalance[]): FixEdits | undefined {
  const isPlain = (value: Instr): boolean =>
    (value.op !== "load" || value.place.kind === "variable") &&
    value.op !== "lookup" &&
    (value.op !== "call" || effectOf(value).pure === true) &&
    (value.op === "load" || operandsOf(value).every(isPlain));
  const edits = imbalances.flatMap(({ at, unlock }) =>
    unlock &&
    (at.node.kind === "return" || at.node.kind === "continue") &&
    startsItsLine(at.node) &&
    operandsOf(at).every(isPlain)
      ? lineBefore(at.node, textOf(unlock.node))
      : [],
  );
  return edits.length === imbalances.length ? { title: "Unlock it first", certain: false, edits } : undefined;
}
