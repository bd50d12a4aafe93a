import {
  anyBelow,
  append,
  fieldKey,
  groupBy,
  inTestFile,
  isHandler,
  isMain,
  shortName,
  type CallGraph,
  type Code,
  type Func,
  type Instr,
} from "../../flow/index.js";
import { coreType, type NamedType } from "../../go/index.js";
import { once } from "../../remember.js";
import { POINTEE, type AccessPath, type FieldStep } from "./access-path.js";
import { Accesses } from "./accesses.js";
import type { AssumedFuncs } from "./assumption.js";
import { Behaviours, type Invocation } from "./behaviour.js";
import { CallTargets } from "./call-targets.js";
import { hasEventLoop } from "./event-loops.js";
import { flagsTestedBefore } from "./flags.js";
import { isSameClass, type Lock } from "./lockset.js";
import { distinct, type Occurrence } from "./occurrences.js";
import { Ordering } from "./ordering.js";
import { isOwned } from "./origins.js";
import { entryFuncsOf, type EntryFunc } from "./roots.js";
import { ownTypeOf, Sharing } from "./sharing.js";
import { isWrite } from "./sites.js";
import type { SummaryAccess } from "./summary-access.js";

/** Each function's accesses, locks and ownership, with no caller and no schedule. */
export class Summaries {
  readonly behaviours: Behaviours;
  readonly sharing: Sharing;
  readonly ordering: Ordering;
  readonly accesses: Accesses;
  readonly entries: readonly EntryFunc[];
  private readonly aliasable = new Map<unknown, boolean>();

  constructor(
    readonly code: Code,
    readonly calls: CallGraph,
    /** The functions that the asker says run at once. */
    readonly assumed: AssumedFuncs,
  ) {
    this.behaviours = new Behaviours(code, new CallTargets(code, calls));
    this.sharing = new Sharing(this.behaviours, assumed);
    this.ordering = new Ordering(code, this.behaviours);
    this.accesses = new Accesses(code, this.behaviours, this.sharing, this.ordering, assumed);
    this.entries = entryFuncsOf(code, calls, this.behaviours, assumed);
  }

  /** For each location that something writes, the ways in which the entry points reach it. */
  readonly byLocation = once((): Map<AccessPath, Occurrence[]> => {
    const all = new Map<AccessPath, Occurrence[]>();
    for (const entry of this.entries) {
      for (const access of this.accesses.of(entry.func)) {
        const location = this.locationIn(entry, access);
        if (location && (access.thread ?? entry.kind !== "setup")) append(all, location, { entry, access, location });
      }
    }
    for (const [location, occurrences] of all)
      if (occurrences.some(({ access }) => isWrite(access.site))) all.set(location, distinct(occurrences));
      else all.delete(location);
    return all;
  });

  readonly invocationsOf = once(() =>
    groupBy(
      [...this.behaviours.targets.funcs].flatMap((func) => this.behaviours.of(func).invocations),
      ({ func }) => func,
    ),
  );

  /** Whether a lock or a wait may come first, here or in every caller; or every caller is still making the value. */
  isSheltered(instr: Instr): boolean {
    const isAfterSync = (at: Instr): boolean =>
      Boolean(this.behaviours.of(at.block.func).locksAt.get(at)?.held.length) ||
      this.ordering.contextAt(at).before.some(({ role }) => role === "waits" || role === "delivered") ||
      flagsTestedBefore(at, this.behaviours, false).length > 0;
    const { func } = instr.block;
    const isMaking = ({ bindings, call }: Invocation): boolean => {
      const receiver = func.info?.receiver && bindings.get(func.info.receiver);
      if (this.ordering.contextAt(call).before.some(({ role }) => role === "spawns")) return false;
      return (receiver && isOwned(receiver) && !isMain(call.block.func)) ?? shortName(call.block.func) === "init";
    };
    const uses = this.invocationsOf().get(func) ?? [];
    return (
      isAfterSync(instr) ||
      (uses.length > 0 &&
        uses.every((use) => !use.spawns && (use.locks.held.length > 0 || isAfterSync(use.call) || isMaking(use))))
    );
  }

  /** Whether a function runs until it is told to stop. */
  readonly isLongLived = anyBelow<Func>(
    (func) =>
      this.behaviours
        .of(func)
        .invocations.flatMap(({ func: callee, spawns, isPossible, call }) =>
          (spawns ?? (isPossible || call.mode === "defer")) ? [] : callee,
        ),
    hasEventLoop,
  );

  /** Whether a value's own long-lived goroutine is the only way to all of these. */
  areInOneLoop(funcs: readonly Func[]): boolean {
    const entries = new Set(this.entries.map(({ func }) => func));
    const [seen, roots] = [new Set(funcs), new Set<Func>()];
    for (const func of seen) {
      const uses = (this.invocationsOf().get(func) ?? []).flatMap((use) => {
        // A literal that a `go` wraps round a loop is only a way to start it.
        const starts =
          use.call.block.func.parent && hasEventLoop(func) && this.invocationsOf().get(use.call.block.func);
        return starts && starts.length > 0 && starts.every(({ spawns }) => spawns) ? starts : [use];
      });
      if (entries.has(func) || uses.some(({ spawns }) => spawns)) roots.add(func);
      if (uses.some(({ spawns, call }) => spawns === "request" || (spawns && call.block.loop))) return false;
      for (const { spawns, call } of uses) if (!spawns) seen.add(call.block.func);
    }
    const [root] = roots;
    return roots.size === 1 && root?.info?.receiver !== undefined && hasEventLoop(root) && !entries.has(root);
  }

  /** Whether a lock may keep two accesses apart. */
  shareLock(a: SummaryAccess, b: SummaryAccess): boolean {
    return a.locks.held.some((mine) =>
      b.locks.held.some(
        (theirs) =>
          !(mine.shared && theirs.shared) &&
          (isSameClass(mine, theirs) || this.mayBeAnother(mine) || this.mayBeAnother(theirs)),
      ),
    );
  }

  /** A lock behind a pointer or an interface may be one that goes by another name too, unless it was made for that field. */
  private mayBeAnother({ path }: Lock): boolean {
    if (path.step !== POINTEE) return false;
    const { holder } = path;
    if (!holder || (holder.kind === "variable" && holder.role !== "global")) return true;
    let verdict = this.aliasable.get(holder);
    if (verdict === undefined) {
      const isMade = (value: Instr): boolean => this.code.resolve(value).op === "allocate";
      const values = holder.kind === "variable" ? valuesStoredBy(this.code.mentionsOf(holder)) : this.valuesOf(holder);
      verdict = values.length === 0 || !values.every(isMade);
      this.aliasable.set(holder, verdict);
    }
    return verdict;
  }

  private readonly literalValues = once(() => {
    const values = new Map<unknown, Instr[]>();
    for (const { type, entries, block } of this.code.all("composite")) {
      const struct = coreType(type);
      for (const { key, value } of struct.kind === "struct" && !inTestFile(block.func) ? entries : []) {
        const field = struct.kind === "struct" && struct.fields.find(({ name }) => name === key);
        if (field) append(values, fieldKey(field), value);
      }
    }
    return values;
  });

  private readonly builtTypes = once(
    () =>
      new Set(
        [...this.code.all("composite"), ...this.code.all("zero")].map(({ type }) =>
          type.kind === "named" ? type.origin : undefined,
        ),
      ),
  );

  /** Whether the code at hand makes values of a type. */
  isBuiltHere(type: NamedType): boolean {
    return this.builtTypes().has(type);
  }

  /** All that is put in a field, by literals and assignments. */
  valuesOf({ field }: FieldStep): Instr[] {
    if (!field) return [];
    const stores = this.code
      .accessesOf(field)
      .filter(({ place, block }) => place.kind === "field" && place.name === field.name && !inTestFile(block.func));
    return [...(this.literalValues().get(fieldKey(field)) ?? []), ...valuesStoredBy(stores)];
  }

  private locationIn({ func, kind }: EntryFunc, { path, thread }: SummaryAccess): AccessPath | undefined {
    const { root } = path;
    const isAround = "variable" in root && root.variable.owner !== undefined && root.variable.owner !== func.node;
    // Each request has its own arguments, and all share what a handler captures.
    if (kind === "handler" && root.kind === "parameter" && root.variable.role === "param" && !isAround)
      return undefined;
    const isCaptured =
      (kind === "handler" || this.assumed.has(func)) &&
      !thread &&
      func.parent !== undefined &&
      (isAround || root.kind === "fresh") &&
      !isInsideHandler(func.parent);
    return this.sharing.locationOf(path) ?? (isCaptured ? path : this.locationInReceiver(func, path));
  }

  /** A receiver that is a map, a slice or a number has no field to know its memory by. */
  private locationInReceiver(func: Func, path: AccessPath): AccessPath | undefined {
    const receiver = func.info?.receiver;
    const type = this.assumed.has(func) ? ownTypeOf(receiver?.type) : undefined;
    if (!type || path.root.kind !== "parameter" || path.root.variable !== receiver) return undefined;
    const { paths } = this.behaviours.origins;
    const value = receiver.type.kind === "pointer" ? paths.root(path.root).then(POINTEE) : undefined;
    return path.rebased(paths.root({ kind: "type", type }), value);
  }
}

const isInsideHandler = (func: Func | undefined): boolean =>
  func !== undefined && (isHandler(func) || isInsideHandler(func.parent));

const valuesStoredBy = (instrs: readonly Instr[]): Instr[] =>
  instrs.flatMap((instr) => (instr.op === "store" ? instr.value : []));
