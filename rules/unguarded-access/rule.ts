import { subjectOf, type Side, type Unguarded } from "../../src/concurrency/index.js";
import { calleeName, groupBy, outermost, shortName, type Func } from "../../src/flow/index.js";
import { lineOf, type Span } from "../../src/go/index.js";
import { loadAtomically } from "../shared/race-fixes.js";
import { timelinesOf, verbOf } from "../shared/race-story.js";
import { pairsOfUnguarded, raceRepairs } from "../shared/repairs/repairs.js";
import type { Context, RelatedSpan, Report, Rule } from "../shared/rule.js";
import { code, nameOfLock, quote } from "../shared/words.js";

const MAX_OTHERS = 5;
const MAX_FINDINGS_PER_MUTEX = 3;

export const unguardedAccess: Rule = {
  id: "unguarded-access",
  severity: "warning",
  needsRaceAnalysis: true,
  summary: "A field that its type guards with a mutex or with atomics is used without them",
  *check(context) {
    for (const same of mistakesAmong(context.concurrency.unguardedUses())) {
      const [first, ...rest] = same.toSorted(
        (a, b) =>
          Number(hasGoroutine(b)) - Number(hasGoroutine(a)) ||
          Number(b.use.writes) - Number(a.use.writes) ||
          a.use.calls.length - b.use.calls.length ||
          a.use.instr.id - b.use.instr.id,
      );
      if (first) yield report(context, first, rest);
    }
  },
};

/**
 * One function that skips a lock is one mistake, however many fields it uses. So is a lock that many functions skip:
 * that takes one decision about the type, and not a warning for each.
 */
function mistakesAmong(uses: readonly Unguarded[]): Unguarded[][] {
  const byMutex = groupBy(uses, ({ kind, mutex }) => (kind === "no-lock" ? mutex : {}));
  return [...byMutex.values()].flatMap((same) => {
    const byFunc = [...groupBy(same, ({ use }) => culpritOf(use)).values()];
    return byFunc.length > MAX_FINDINGS_PER_MUTEX ? [same] : byFunc;
  });
}

/** The surest of them leads: one whose two sides the code itself runs at once. */
const hasGoroutine = ({ use, example }: Unguarded): boolean => use.spawn !== undefined || example.spawn !== undefined;

/** The function that should have taken the lock: the one that all ways to the access begin in. */
const culpritOf = ({ calls, instr }: Side): Func => (calls[0] ?? instr).block.func;

const EXAMPLE_LABELS = {
  "no-lock": "under the lock",
  "read-lock": "",
  "handed-out": "under the lock",
  "not-atomic": "atomically",
};

function report(context: Context, found: Unguarded, sameMistake: readonly Unguarded[]): Report {
  const { use, example, kind, lock } = found;
  const shown = new Set([use, example].map(({ instr }) => placeOf(instr.node)));
  const isNew = ({ at }: RelatedSpan): boolean => shown.size < shown.add(placeOf(at)).size;
  const also = (side: Side, { name }: Unguarded): RelatedSpan => ({
    at: side.instr.node,
    label: `also ${verbOf(side)} ${code(name)}`,
    follows: true,
  });
  const more = [
    ...sameMistake.map((other) => also(other.use, other)),
    ...[found, ...sameMistake]
      .flatMap((each) => each.others.map((side) => also(side, each)))
      .filter(isNew)
      .slice(0, MAX_OTHERS + sameMistake.length),
  ];
  return {
    at: use.instr.node,
    kind,
    ...wording(found),
    related: [
      kind === "read-lock"
        ? { at: (lock ?? example.instr).node, label: "lets other readers in" }
        : {
            at: example.instr.node,
            label: `${example.writes ? "changes" : "reads"} ${code(found.name)} ${EXAMPLE_LABELS[kind]}`,
          },
      ...wayTo(use),
      ...more,
    ],
    // What is handed out is used by a caller that is not at hand, so there is no second side to draw.
    goroutines: kind === "handed-out" ? undefined : timelinesOf([kind === "read-lock" ? use : example, use]),
    repairs: () => raceRepairs(context, [found, ...sameMistake].flatMap(pairsOfUnguarded)),
    causes: [found.location, ...(use.receiverOf ? [use.instr] : [])],
  };
}

const placeOf = (span: Span): string => `${span.source.path}:${lineOf(span)}`;

/** How a helper comes to run without the lock. */
function wayTo({ spawn, calls, entry, instr }: Side): RelatedSpan[] {
  const [call] = calls;
  if (spawn?.instr.op === "call")
    return [
      { at: spawn.instr.statement, label: spawn.how === "handler" ? "runs for each request" : "starts a goroutine" },
    ];
  return call && entry && outermost(instr.block.func) !== entry
    ? [{ at: call.node, label: `${nameOf(entry)} gets there from here` }]
    : [];
}

const nameOf = (func: Func): string => code(shortName(outermost(func)));

function whoMakes({ instr, spawn }: Side): string {
  const { func } = instr.block;
  return func.parent && spawn?.how === "go" ? `a goroutine of ${nameOf(func)}` : nameOf(func);
}

function wording(found: Unguarded): Omit<Report, "at"> {
  const { kind, use, example, lock, others } = found;
  const name = code(found.name);
  const [method, other] = [whoMakes(use), nameOf(example.instr.block.func)];
  const mutex = lock ? nameOfLock(lock) : "the lock";
  const verb = verbOf(use);
  const copy = use.receiverOf && { method: code(use.receiverOf.name) };
  switch (kind) {
    case "no-lock": {
      const held = use.locks.at(-1);
      const alias = subjectOf(use.instr).node;
      if (found.isContents && alias.kind === "ident" && alias.name !== found.name && !held)
        return {
          message: `${method} ${verb} ${name} through ${quote(alias)} without ${mutex}, which ${other} holds to use it`,
          reason: `${quote(alias)} is no copy: it refers to the same memory as ${name}. The lock covers only what is done while it is held.`,
          advice: "Keep the lock until the last use, or copy the contents while you hold it.",
          label: `${verb} it with no lock`,
        };
      return {
        message: copy
          ? `calling ${copy.method} copies ${name} without ${mutex}, which ${other} holds to use it`
          : held
            ? `${method} ${verb} ${name} under ${nameOfLock(held.instr)}, but ${other} guards it with ${nameOfLock(held.instr) === mutex ? "another value's " : ""}${mutex}`
            : `${method} ${verb} ${name} without ${mutex}, which ${other} holds to use it`,
        reason: held
          ? "Different locks do not keep each other out. If the two run at once, they race."
          : "A lock protects a field only if every reader and writer takes it. If the two run at once, they race.",
        advice: copy
          ? `Give ${copy.method} a pointer receiver.`
          : "Take the lock here too. If the caller must hold it, say so in the method's name or comment.",
        label: held ? `${verb} it under another lock` : `${verb} it with no lock`,
      };
    }
    case "read-lock":
      return {
        message: `${method} changes ${name} while it holds only the read lock`,
        reason: "Any number of goroutines can hold a read lock at once, so two calls race with each other.",
        advice: "Take the write lock, or make the field atomic.",
        label: "while this writes",
      };
    case "handed-out":
      return {
        message: `${method} hands out ${name} itself, which ${other} goes on changing under the lock`,
        reason: "A map or a slice refers to its contents. The caller uses them after the lock is released.",
        advice: "Return a copy made under the lock, with `maps.Clone` or `slices.Clone`.",
        label: "the caller shares it",
      };
    case "not-atomic":
      if (calleeName(example.instr).startsWith("sync.Map."))
        return {
          message: `${method} replaces ${name} as a whole, while ${other} uses it`,
          reason:
            "The methods of a `sync.Map` are safe beside each other. An assignment to the map is a plain write, and races with them all.",
          advice: "Empty it with its `Clear` method, or with `Range` and `Delete` before Go 1.23.",
          label: "overwrites its lock too",
        };
      return {
        message: `${copy ? `calling ${copy.method} copies` : `${method} ${verb}`} ${name} plainly, while ${other} uses it atomically`,
        reason: "Atomics are safe only against other atomics. A plain access races with them.",
        advice: copy
          ? `Give ${copy.method} a pointer receiver.`
          : "Use `sync/atomic` here too, or a type such as `atomic.Int64` that allows nothing else.",
        label: "this is not atomic",
        fix: others.length === 0 && !copy ? loadAtomically(use.instr, example.instr) : undefined,
      };
  }
}
