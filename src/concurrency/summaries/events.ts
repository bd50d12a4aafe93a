// The operations, other than locking, that can put one goroutine's work before another's.
import { calleeName, conventionalEffect, effectOf, type Block, type Code, type Instr } from "../../flow/index.js";
import { coreType, formatType, isUnknown, libraryName, pointee, type NamedType } from "../../go/index.js";
import type { Behaviours } from "./behaviour.js";
import { lockOperationOf } from "./lockset.js";
import { ownTypeOf } from "./sharing.js";

export interface SyncOperation {
  /**
   * A receive `waits` and a send `signals`. The other way round, a send that has `delivered` tells its goroutine that a
   * receive has `taken` a message. What `closes` signals once and for all. A flag orders too: one goroutine `sets` it, and another finds it so.
   */
  role: "waits" | "signals" | "closes" | "delivered" | "taken" | "sets" | "spawns" | "started" | FlagRole;
  /** The field, variable or `go` target. Absent where it may be any of its `type`. */
  object: unknown;
  type: string;
}

/** What a test of a flag has shown. One that `claims` it has also changed it, as a compare-and-swap does. */
export type FlagRole = "finds-set" | "finds-unset" | "tests" | "claims";

const ANSWERS: Partial<Record<SyncOperation["role"], SyncOperation["role"]>> = {
  signals: "waits",
  closes: "waits",
  taken: "delivered",
  spawns: "started",
};

/** Whether `wait` may end because of `signal`. */
export const answers = (signal: SyncOperation, wait: SyncOperation): boolean =>
  ANSWERS[signal.role] === wait.role && isSameObject(signal, wait);

/** Code that was left out may wait for anything. */
export const ANYTHING = "...";

const isSameObject = (a: SyncOperation, b: SyncOperation): boolean =>
  a.type === ANYTHING ||
  b.type === ANYTHING ||
  (a.object === undefined || b.object === undefined ? a.type === b.type : a.object === b.object);

export const CONTEXT = "context";

export interface Located {
  at: Instr;
  operation: SyncOperation;
}

/** Those of one instruction, without what its callees do. An arm of a `select` happens where its body begins. */
export function operationsOf(instr: Instr, code: Code, behaviours: Behaviours): Located[] {
  const { origins, targets } = behaviours;
  const on = (value: Instr | undefined, roles: SyncOperation["role"][], at = instr): Located[] => {
    if (!value) return [];
    const path = origins.ofValue(value);
    const core = coreType(value.type);
    const source = code.resolve(value);
    const isContext = source.op === "call" && calleeName(source) === "context.Context.Done";
    if (core.kind === "chan" && libraryName(core.element) === "time.Time") return [];
    const type = isContext ? CONTEXT : formatType(core.kind === "chan" ? core.element : pointee(value.type));
    const object = path?.lastField ?? (path?.root.kind === "global" ? path.root : undefined);
    return roles.map((role) => ({ at, operation: { role, object, type } }));
  };
  const anywhere = (role: SyncOperation["role"], type: string): Located => ({
    at: instr,
    operation: { role, object: undefined, type },
  });

  switch (instr.op) {
    case "gap":
      return [anywhere("waits", ANYTHING), anywhere("signals", ANYTHING)];
    case "send":
      return on(instr.channel, ["signals", "delivered"]);
    case "receive":
      return on(instr.channel, ["waits", "taken"]);
    case "next":
      return instr.range.op === "range" && coreType(instr.range.operand.type).kind === "chan"
        ? on(instr.range.operand, ["waits", "taken"])
        : [];
    case "select":
      return instr.arms.flatMap(({ channel, sent }, arm) =>
        on(channel, sent ? ["signals", "delivered"] : ["waits", "taken"], startOfArm(instr, arm)),
      );
    case "store": {
      // Under a lock, a function that is no longer nil says as much as a flag that is true.
      const isSet =
        instr.place.kind === "field" &&
        (instr.value.op === "constant"
          ? Boolean(instr.value.value)
          : instr.value.op !== "zero" &&
            coreType(instr.place.type).kind === "func" &&
            behaviours.of(instr.block.func).locksAt.has(instr));
      const object =
        isSet && origins.isMemory(instr.place) ? origins.ofPlace(instr.place, instr)?.lastField : undefined;
      return object ? [{ at: instr, operation: { role: "sets", object, type: "" } }] : [];
    }
    case "call":
      break;
    default:
      return [];
  }

  const { waits, signals, atomic } = effectOf(instr);
  const subject = instr.receiver ?? instr.args[0];
  if (atomic) {
    const stored = instr.args.at(-1);
    const clears = atomic === "Store" && stored?.op === "constant" && !stored.value;
    return atomic === "Load" || clears ? [] : on(subject, ["sets"]);
  }
  // A group's `Wait` returns only after the last `Done`, however many a loop makes.
  const isFinal = ["close", "sync.WaitGroup.Done"].includes(calleeName(instr));
  if (waits ?? signals)
    return on(subject, [
      ...(waits ? ["waits" as const] : []),
      ...(signals ? [isFinal || waits ? ("closes" as const) : ("signals" as const)] : []),
    ]);
  const { callee } = instr;
  if (callee.kind === "value")
    return libraryName(callee.value.type) === "context.CancelFunc" ? [anywhere("closes", CONTEXT)] : [];
  if (calleeName(instr) === "context.Context.Err") return [anywhere("waits", CONTEXT)];
  const owner = callee.kind === "unknown" ? ownTypeOf(instr.receiver?.type) : undefined;
  const isUnpasted = owner?.pkg.reviewed === true && !lockOperationOf(instr) && !embedsUnknown(owner);
  const name = callee.kind === "unknown" ? callee.name : "method" in callee ? callee.method.name : "";
  if (isUnpasted && !conventionalEffect(name).prints) return [anywhere("waits", ANYTHING)];
  // On a type that we cannot see into, `Wait` means what it does in package sync.
  const isWait = /(?:^|[a-z])Wait$/.test(name) && !effectOf(instr).io && targets.of(instr).length === 0;
  return isWait ? [{ at: instr, operation: { role: "waits", object: "Wait", type: ANYTHING } }] : [];
}

export function startOfArm(select: Instr, arm: number): Instr {
  let test: Block | undefined = select.block;
  for (let skipped = 0; skipped < arm; skipped++) test = test?.successors[1];
  return test?.successors[0]?.instrs[0] ?? select;
}

const embedsUnknown = ({ underlying: struct }: NamedType): boolean =>
  struct.kind === "struct" && struct.fields.some(({ embedded, type }) => embedded && isUnknown(pointee(type)));
