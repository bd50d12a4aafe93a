import {
  coreType,
  ERROR,
  isExported,
  isInterface,
  libraryName,
  underlying,
  type Method,
  type Type,
  type Variable,
} from "../../go/index.js";
import { MAX_FIELD_DEPTH } from "../../limits.js";
import { parametersFor } from "../code/calls.js";
import type { Code } from "../code/code.js";
import { calleeName, effectOf, effectOnReceiver } from "../code/library-calls.js";
import {
  baseOf,
  certainPart,
  DEREF,
  overlap,
  sameSteps,
  startsWith,
  stepsWithin,
  type Path,
  type Steps,
} from "../code/paths.js";
import { effectNamed } from "../effects/table.js";
import type { CallInstr, Func, Instr, Place } from "../ir/ir.js";
import { usersOf } from "../ir/operands.js";
import { BottomUp } from "../solvers/bottom-up.js";
import { Liveness, timingOf } from "./timing.js";

/** Something that code does to one piece of memory, or to a part of it. */
export interface Use {
  /**
   * An `update` is a read that only serves to write the same part again, as in `n++`. An `opaque` use reads or writes
   * somewhere inside or behind a type that we cannot see. After an `escape`, anything may happen at any time.
   */
  kind: "read" | "update" | "write" | "opaque" | "escape";
  steps: Steps;
  /** In the function that was asked about, or in a literal inside it. */
  instr: Instr;
  /** The instruction that does it, which may be some calls down. */
  deepest: Instr;
  atomic?: boolean;
  /** A callee reads back what it wrote, so the write serves a purpose even if it is lost. */
  consumed?: boolean;
  /** It happens later, in a goroutine or a callback that `instr` sets up. */
  later?: "goroutine" | "callback" | undefined;
}

type Found = Omit<Use, "instr" | "deepest"> & { deepest?: Instr };

/** What a function does through one pointer. */
interface Summary {
  uses: readonly Use[];
  /** The same as a caller sees it: once for each kind, part and timing. */
  effects: readonly Found[];
}

const NOTHING: Summary = { uses: [], effects: [] };

/** Finds what is done to a variable's own memory, or to what a pointer variable points to, through calls too. */
export class Uses {
  private readonly ofVariables = new Map<Variable, Use[]>();
  private readonly pointees: BottomUp<Variable, Summary>;

  constructor(private readonly code: Code) {
    this.pointees = new BottomUp({
      dependenciesOf: (pointer) => {
        const params = new Set<Variable>();
        new Tracer(code, (param) => (params.add(param), NOTHING)).throughVariable(pointer, [], []);
        return params;
      },
      initial: NOTHING,
      summarize: (pointer, summaryOf) => {
        const uses: Use[] = [];
        new Tracer(code, summaryOf).throughVariable(pointer, [], uses);
        return { uses, effects: effectsOf(uses, code.funcOf(pointer.owner)) };
      },
      isSettled: (previous, next) =>
        next.effects.length === previous.effects.length && consumedIn(next) <= consumedIn(previous),
    });
  }

  of(variable: Variable): readonly Use[] {
    let uses = this.ofVariables.get(variable);
    if (!uses) {
      this.ofVariables.set(variable, (uses = []));
      const tracer = new Tracer(this.code, (param) => this.pointees.of(param));
      for (const mention of this.code.mentionsOf(variable)) tracer.access(mention, [], uses);
    }
    return uses;
  }

  ofPointee(pointer: Variable): readonly Use[] {
    return this.pointees.of(pointer).uses;
  }

  /** The uses of the variable or pointee that a path starts in, and the path's steps from there. */
  ofRoot({ root, steps }: Path): { uses: readonly Use[]; steps: Steps } {
    if (!("kind" in root)) return { uses: [], steps };
    return steps[0] === DEREF ? { uses: this.ofPointee(root), steps: steps.slice(1) } : { uses: this.of(root), steps };
  }

  /** Whether a method with a value receiver looks at a part of it, itself or in the methods that it calls on it. */
  isReadBy(method: Method | undefined, part: Steps): boolean {
    const pending = new Map([[method?.decl, part]]);
    for (const [decl, wanted] of pending) {
      const receiver = this.code.funcOf(decl)?.info?.receiver;
      if (!receiver) return true;
      for (const { kind, steps, instr } of this.of(receiver)) {
        if (kind === "write" || !overlap(steps, wanted)) continue;
        if (instr.op !== "load" || !instr.receiverOf || !startsWith(wanted, steps)) return true;
        pending.set(instr.receiverOf.decl, wanted.slice(steps.length));
      }
    }
    return false;
  }
}

const consumedIn = ({ effects }: Summary): number => effects.filter(({ consumed }) => consumed).length;

function effectsOf(uses: readonly Use[], func: Func | undefined): Found[] {
  const merged = new Map<string, Found>();
  const liveness = new Liveness(uses, undefined);
  for (const use of uses) {
    const steps = use.steps.slice(0, MAX_FIELD_DEPTH);
    const later = use.later ?? (func && timingOf(use.instr.block.func, func));
    const key = `${use.kind} ${steps.join(".")} ${later ?? ""}`;
    // Of several writes to one part, one that the function does not read back is the one to keep.
    if (merged.has(key) && !merged.get(key)?.consumed) continue;
    const consumed = use.kind === "write" && (use.consumed === true || liveness.readerAfter(use) !== undefined);
    merged.set(key, { ...use, steps, consumed, later });
  }
  return [...merged.values()];
}

/** Collects the uses in one function, given the summaries of those that it calls. */
class Tracer {
  constructor(
    private readonly code: Code,
    private readonly summaryOf: (param: Variable) => Summary,
  ) {}

  throughVariable(pointer: Variable, steps: Steps, uses: Use[]): void {
    for (const mention of this.code.mentionsOf(pointer)) {
      if (mention.op === "load") this.throughPointer(mention, steps, uses);
      else if (mention.op === "address") uses.push({ kind: "escape", steps, instr: mention, deepest: mention });
    }
  }

  access(instr: Instr, prefix: Steps, uses: Use[]): void {
    if (instr.op !== "load" && instr.op !== "store" && instr.op !== "address") return;
    const known = certainPart(instr.place);
    const steps = [...prefix, ...stepsWithin(known)];
    const add = (kind: Use["kind"]): number => uses.push({ kind, steps, instr, deepest: instr });
    if (known !== instr.place) add(instr.op === "address" ? "escape" : "opaque");
    else if (instr.op === "address") this.throughPointer(instr, steps, uses);
    else if (instr.op === "store") add("write");
    else add(onlyFeeds(instr, instr.place) ? "update" : "read");
  }

  private throughPointer(pointer: Instr, steps: Steps, uses: Use[]): void {
    for (const user of usersOf(pointer)) {
      const add = (found: Found): number =>
        uses.push({ deepest: user, ...found, steps: [...steps, ...found.steps], instr: user });
      const base = "place" in user ? baseOf(user.place) : undefined;
      if (base?.kind === "deref" && base.pointer === pointer && !(user.op === "store" && user.value === pointer)) {
        this.access(user, steps, uses);
      } else if (user.op === "call") this.inCall(user, pointer).forEach(add);
      else if (user.op === "box" && usersOf(user).every((next) => next.op === "call"))
        this.throughPointer(user, steps, uses);
      else if (user.op === "declare" && this.code.soleValueOf(user.variable) === pointer)
        this.throughVariable(user.variable, steps, uses);
      else if (user.op === "methodValue") {
        const receiver = this.code.funcOf(user.method.decl)?.info?.receiver;
        const called = this.callsOf(user);
        for (const call of called ?? []) {
          for (const found of this.inCallee(call, receiver))
            uses.push({ deepest: call, ...found, steps: [...steps, ...found.steps], instr: call });
        }
        if (called) continue;
        const spawns = usersOf(user).some((next) => next.op === "call" && effectOf(next).runs === "goroutine");
        for (const use of receiver ? this.summaryOf(receiver).effects : [])
          add({ ...use, later: spawns ? "goroutine" : "callback" });
        add(ESCAPE);
      } else if (user.op !== "binary") add(ESCAPE);
    }
  }

  private inCall(call: CallInstr, pointer: Instr): Found[] {
    const target = this.code.targetOf(call);
    if (target) return parametersFor(call, target, pointer).flatMap((param) => this.inCallee(call, param));
    return libraryEffect(call, pointer).map((found) => ({
      ...found,
      later: call.mode === "go" ? "goroutine" : found.later,
    }));
  }

  /** What a call does through one of its target's pointer parameters. */
  private inCallee(call: CallInstr, param: Variable | undefined): readonly Found[] {
    if (!param?.owner?.body || isInterface(param.type)) return [ESCAPE];
    const { effects } = this.summaryOf(param);
    return call.mode === "go" ? effects.map((effect) => ({ ...effect, later: "goroutine" })) : effects;
  }

  /** The calls of a method value that is kept in a local variable and used for nothing else. */
  private callsOf(methodValue: Instr): CallInstr[] | undefined {
    const [holder, ...others] = usersOf(methodValue);
    if (holder?.op !== "declare" || others.length > 0 || !this.code.soleValueOf(holder.variable)) return undefined;
    const users = this.code.mentionsOf(holder.variable).flatMap(usersOf);
    const calls = users
      .filter((user) => user.op === "call")
      .filter(({ callee }) => callee.kind === "value" && this.code.resolve(callee.value) === methodValue);
    return calls.length === users.length ? calls : undefined;
  }
}

const ESCAPE: Found = { kind: "escape", steps: [] };

function libraryEffect(call: CallInstr, pointer: Instr): Found[] {
  const effects = effectOf(call);
  const target = pointer.op === "box" ? pointer.value : pointer;
  const type = target.type.kind === "pointer" ? target.type.element : target.type;
  const write: Found = { kind: "write", steps: [] };
  const read: Found = { kind: "read", steps: [] };
  const { atomic } = effects;
  if (atomic && (call.receiver ?? call.args[0]) === pointer)
    return atomic === "Load" ? [read] : [{ ...write, atomic: true }];
  if (effects.decodes && pointer.op === "box") return isOverwrittenByDecoding(type) ? [write] : [ESCAPE];
  if (effects.setsLater && pointer.op !== "box") return [{ ...write, later: "callback" }];
  if (effects.pool && call.receiver === pointer) return [read];
  // Locking a copy is another rule's business; it neither keeps the address nor passes the data on.
  if (effects.synchronizes && call.receiver === pointer) return [];
  const isWriter = effects.writesToFirst === true && call.args[0] === pointer;
  if (effects.prints && !isWriter) return [read];
  const method = isWriter
    ? "Write"
    : call.receiver === pointer && call.callee.kind === "method"
      ? call.callee.method.name
      : undefined;
  const effect = method === undefined ? undefined : effectOnReceiver(type, method);
  if (effects.overwritesReceiver) return [write];
  if (effect !== "write") return [effect ? read : ESCAPE];
  // The others keep their state behind a pointer, or hand it on to a writer.
  const isSelfContained = effectNamed(`${libraryName(type)}.${method ?? ""}`).fillsReceiver;
  return isSelfContained ? [write] : [read, { ...write, consumed: true }];
}

/** Decoding into a pointer, map or interface fills what it refers to, which the copy shares with the original. */
function isOverwrittenByDecoding(type: Type): boolean {
  const under = underlying(type);
  if (under.kind === "struct")
    return (
      effectNamed(`${libraryName(type)}.UnmarshalJSON`).overwritesReceiver === true ||
      under.fields.some((field) => isExported(field.name) && isOverwrittenByDecoding(field.type))
    );
  return under.kind === "basic" || under.kind === "slice" || under.kind === "array";
}

/** Whether a loaded value goes nowhere but back to where it came from. */
function onlyFeeds(value: Instr, from: Place): boolean {
  const users = usersOf(value);
  return (
    users.length > 0 &&
    users.every((user) => {
      if (user.op === "store") return user.value === value && isSamePlace(user.place, from);
      const passesOn =
        ["binary", "unary", "convert", "slice"].includes(user.op) ||
        (user.op === "call" && ["append", "len", "min", "max"].includes(calleeName(user)));
      return passesOn && onlyFeeds(user, from);
    })
  );
}

function isSamePlace(a: Place, b: Place): boolean {
  const [x, y] = [baseOf(a), baseOf(b)];
  if (x.kind === "variable")
    return y.kind === "variable" && x.variable === y.variable && sameSteps(stepsWithin(a), stepsWithin(b));
  const [p, q] = [x, y].map((base) =>
    base.kind === "deref" && base.pointer.op === "load" ? base.pointer.place : undefined,
  );
  return (
    a === b || (p !== undefined && q !== undefined && isSamePlace(p, q) && sameSteps(stepsWithin(a), stepsWithin(b)))
  );
}

/** Whether a call's results, other than an error, are used. */
export function resultIsUsed(call: Instr): boolean {
  if (call.type.kind !== "tuple") return call.type !== ERROR && usersOf(call).length > 0;
  return usersOf(call).some(
    (user) => user.op !== "extract" || (coreType(user.type).kind !== "unknown" && resultIsUsed(user)),
  );
}
