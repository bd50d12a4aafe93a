import {
  compare,
  coreType,
  ERROR,
  findMethod,
  isComparison,
  libraryName,
  pointee,
  type Field,
} from "../../go/index.js";
import type { CallGraph } from "../calls.js";
import { inTestFile, type Code } from "../code.js";
import { nilTest } from "../control.js";
import type { Block, CallInstr, Func, Instr, InstrOf, Place } from "../ir/ir.js";
import { operandsOf } from "../ir/operands.js";
import { calleeName, isPure, isUnsafeToShare } from "../library.js";
import type { Steps } from "../paths.js";
import { Heap } from "./heap.js";
import { fieldShape, joinShapes, SET, zeroShape, type Nil, type Shape } from "./shapes.js";

/** An operation that panics because something is nil on every path to it. */
export interface NilFault {
  kind: "map" | "pointer" | "interface" | "func";
  nil: Nil;
  instr: Instr;
  /** The calls that lead to it, outermost first. */
  calls: CallInstr[];
}

interface Frame {
  func: Func;
  args: (Shape | undefined)[];
  receiver: Shape | undefined;
  values: (Shape | undefined)[];
  calls: CallInstr[];
  faults: NilFault[];
  heap: Heap;
  /** The path has panicked. */
  dead: boolean;
}

interface Outcome {
  /** Absent if the function cannot return. */
  heap: Heap | undefined;
  result: Shape | undefined;
  /** It can return without reporting an error. */
  succeeds: boolean;
  /** It can return an error, on a path that `heap` and `result` leave out. */
  fails: boolean;
  faults: NilFault[];
}

type Location = { object: object; steps: Steps } | { value: Shape | undefined };

const MAX_CALL_DEPTH = 5;
const MAX_CALLEE_SIZE = 400;
const MAX_PASSES = 5;
const STEPS_PER_FUNCTION = 6000;

/** Follows each function over all its paths at once, and into the calls that are given or that return something nil. */
export class NilAnalysis {
  /** Conversions to an interface of a pointer that is certainly nil. */
  readonly boxedNils = new Map<Instr, Nil>();
  private budget = 0;

  constructor(
    private readonly code: Code,
    private readonly calls: CallGraph,
    /** Package-level variables, with the parts that nothing ever changes. */
    private readonly fixedObjects: Heap,
  ) {}

  faultsIn(func: Func): NilFault[] {
    this.budget = STEPS_PER_FUNCTION + 4 * func.instrs.length;
    const { faults } = this.run(func, undefined, [], new Heap(), []);
    return this.budget > 0 ? faults : [];
  }

  private run(func: Func, receiver: Shape | undefined, args: Frame["args"], heap: Heap, calls: CallInstr[]): Outcome {
    const frame: Frame = { func, args, receiver, values: [], calls, faults: [], heap, dead: false };
    const entries = new Map<Block, Heap>(func.blocks.slice(0, 1).map((block) => [block, heap]));
    const hasLoop = func.instrs.some(({ op }) => op === "iterate");
    for (let pass = 0; pass < MAX_PASSES && this.budget > 0; pass++) {
      const outcome: Outcome = {
        heap: undefined,
        result: undefined,
        succeeds: false,
        fails: false,
        faults: (frame.faults = []),
      };
      const done = new Set<Block>();
      let isStable = true;
      for (const block of func.blocks) {
        const entry = entries.get(block);
        done.add(block);
        if (!entry || this.budget <= 0) continue;
        // Only a loop's head remembers earlier passes; any other block is entered afresh.
        const isHead = block.instrs[0]?.op === "iterate" || block === func.blocks[0];
        if (!isHead) entries.delete(block);
        frame.heap = isHead && hasLoop ? entry.copy() : entry;
        for (const [at, successor] of this.runBlock(frame, block, outcome).entries()) {
          const existing = entries.get(successor);
          const changed = existing ? existing.join(frame.heap) : true;
          if (!existing)
            entries.set(successor, at === 0 && block.successors.length === 1 ? frame.heap : frame.heap.copy());
          if (changed && done.has(successor)) isStable = false;
        }
      }
      if (isStable) return outcome;
    }
    heap.clear();
    return { heap, result: undefined, succeeds: true, fails: false, faults: [] };
  }

  /** Returns the successors that can follow. */
  private runBlock(frame: Frame, block: Block, outcome: Outcome): Block[] {
    frame.dead = false;
    this.budget -= block.instrs.length;
    for (const instr of block.instrs) {
      frame.values[instr.id] = this.evaluate(frame, instr);
      if (frame.dead as boolean) return [];
    }
    const last = block.instrs.at(-1);
    if (last?.op === "return") this.leave(frame, last, outcome);
    const condition = last?.op === "branch" ? frame.values[last.condition.id] : undefined;
    return condition?.kind === "constant"
      ? block.successors.filter((_, at) => (at === 0) === condition.value)
      : block.successors;
  }

  private leave(frame: Frame, { values }: InstrOf<"return">, outcome: Outcome): void {
    const parts = values.map((value) => frame.values[value.id]);
    const last = values.at(-1);
    const isError =
      last?.type === ERROR && parts.at(-1)?.kind !== "nil" && (last.op !== "call" || parts.at(-1) === SET);
    outcome.succeeds ||= !isError;
    // What comes with an error is not used, so a constructor's result is that of its successful returns.
    if (
      isError &&
      parts.length > 1 &&
      parts[0]?.kind === "nil" &&
      !frame.receiver &&
      !frame.args.some((arg) => arg?.kind === "pointer")
    ) {
      outcome.fails = true;
      return;
    }
    const result: Shape | undefined = parts.length === 1 ? parts[0] : { kind: "tuple", parts };
    outcome.heap?.join(frame.heap);
    outcome.result = outcome.heap ? joinResults(outcome.result, result, outcome.heap) : result;
    outcome.heap ??= frame.heap;
  }

  private evaluate(frame: Frame, instr: Instr): Shape | undefined {
    const shapeOf = (value: Instr): Shape | undefined => frame.values[value.id];
    const { heap } = frame;
    switch (instr.op) {
      case "constant":
        return instr.value === undefined ? undefined : { kind: "constant", value: instr.value };
      case "zero":
        return zeroShape(instr.type, instr.node);
      case "argument":
        return instr.index < 0 ? frame.receiver : frame.args[instr.index];
      case "declare":
        if (shapeOf(instr.value)) heap.create(instr.variable, shapeOf(instr.value));
        else heap.drop(instr.variable);
        return undefined;
      case "load":
        return this.load(frame, instr.place, instr);
      case "store": {
        const location = this.locate(frame, instr.place, instr);
        if ("object" in location) heap.write(location.object, location.steps, shapeOf(instr.value));
        else heap.escape(shapeOf(instr.value));
        return undefined;
      }
      case "address": {
        const location = this.locate(frame, instr.place, instr);
        return "object" in location ? { kind: "pointer", ...location } : SET;
      }
      case "allocate": {
        const object = {};
        heap.create(object, shapeOf(instr.value));
        return { kind: "pointer", object, steps: [] };
      }
      case "composite":
        if (coreType(instr.type).kind !== "struct") break;
        return {
          kind: "struct",
          type: instr.type,
          origin: instr.partial || libraryName(instr.type) ? undefined : instr.node,
          fields: new Map(instr.entries.map(({ key, value }) => [typeof key === "string" ? key : "", shapeOf(value)])),
        };
      case "box": {
        const content = shapeOf(instr.value);
        if (content?.kind === "nil" && frame.calls.length === 0) this.boxedNils.set(instr, content);
        else if (frame.calls.length === 0) this.boxedNils.delete(instr);
        return { kind: "boxed", type: instr.value.type, content };
      }
      case "extract": {
        const tuple = shapeOf(instr.tuple);
        return tuple?.kind === "tuple" ? tuple.parts[instr.index] : undefined;
      }
      case "unary": {
        const operand = shapeOf(instr.operand);
        return instr.operator === "!" && operand?.kind === "constant"
          ? { kind: "constant", value: !operand.value }
          : undefined;
      }
      case "binary":
        return isComparison(instr.operator)
          ? compareShapes(instr.operator, shapeOf(instr.left), shapeOf(instr.right))
          : undefined;
      case "range":
        return shapeOf(instr.operand);
      case "next":
      case "lookup":
        if (shapeOf(instr.op === "next" ? instr.range : instr.map)?.kind !== "nil") return undefined;
        if (instr.op === "lookup") return instr.commaOk ? { kind: "tuple", parts: [undefined, FALSE] } : undefined;
        return { kind: "tuple", parts: [FALSE] };
      case "mapStore":
        this.require(frame, shapeOf(instr.map), "map", instr);
        break;
      case "closure":
        for (const variable of instr.func.captures) heap.escapeObject(variable);
        return SET;
      case "methodValue": {
        // Kept in a local and only called, it is as good as the method's name.
        if (instr.dynamic || !this.calls.isOnlyCalled(instr)) break;
        return { kind: "bound", func: this.code.funcOf(instr.method.decl), receiver: shapeOf(instr.receiver) };
      }
      case "gap":
        heap.clear();
        return undefined;
      case "call":
        return this.call(frame, instr);
      case "return":
      case "branch":
        return undefined;
      default:
    }
    for (const operand of operandsOf(instr)) heap.escape(shapeOf(operand));
    return instr.op === "composite" || instr.op === "function" || instr.op === "methodValue" ? SET : undefined;
  }

  private require(frame: Frame, shape: Shape | undefined, kind: NilFault["kind"], instr: Instr): void {
    if (shape?.kind !== "nil" || frame.dead) return;
    frame.faults.push({ kind, nil: shape, instr, calls: frame.calls });
    frame.dead = true;
  }

  private load(frame: Frame, place: Place, instr: Instr): Shape | undefined {
    const location = this.locate(frame, place, instr);
    const shape = "object" in location ? this.read(frame, location.object, location.steps) : location.value;
    const isSentinel =
      place.kind === "variable" &&
      !place.variable.owner &&
      place.type === ERROR &&
      /^[eE]rr./.test(place.variable.name);
    if (isSentinel && !shape) return SET;
    return place.kind === "field" ? through(shape, place.field, instr) : shape;
  }

  private read(frame: Frame, object: object, steps: Steps): Shape | undefined {
    return frame.heap.read(object, steps) ?? this.fixedObjects.read(object, steps);
  }

  private locate(frame: Frame, place: Place, instr: Instr): Location {
    switch (place.kind) {
      case "variable":
        return { object: place.variable, steps: [] };
      case "temporary":
        return { value: frame.values[place.value.id] };
      case "deref": {
        const pointer = frame.values[place.pointer.id];
        this.require(frame, pointer, "pointer", instr);
        return pointer?.kind === "pointer" ? pointer : { value: undefined };
      }
      case "field": {
        const base = this.locate(frame, place.base, instr);
        if (!("object" in base)) return { value: fieldShape(base.value, place.name) };
        if (!place.field) frame.heap.escapeObject(base.object);
        return { object: base.object, steps: [...base.steps, place.name] };
      }
      case "arrayElement":
        this.locate(frame, place.base, instr);
        return { value: undefined };
      case "sliceElement":
        return { value: undefined };
    }
  }

  private call(frame: Frame, call: CallInstr): Shape | undefined {
    const args = call.args.map((arg) => frame.values[arg.id]);
    const { target, receiver } = this.resolveCallee(frame, call);
    const isWorthFollowing =
      target !== undefined &&
      !frame.dead &&
      (call.mode !== "defer" || receiver?.kind === "nil") &&
      frame.calls.length < MAX_CALL_DEPTH &&
      target.instrs.length < MAX_CALLEE_SIZE &&
      target !== frame.func &&
      !frame.calls.some((outer) => outer.block.func === target) &&
      (isConstructor(target) ||
        [receiver, ...args].some((shape) => frame.heap.reachesNil(shape) || this.fixedObjects.reachesNil(shape)));
    if (!isWorthFollowing) return this.skipCall(frame, call, receiver, args);

    const fixed = target.info?.signature.variadic && !call.spread ? target.info.params.length - 1 : args.length;
    for (const collected of args.splice(fixed)) frame.heap.escape(collected);
    const outcome = this.run(target, receiver, args, call.mode === "call" ? frame.heap : frame.heap.copy(), [
      ...frame.calls,
      call,
    ]);
    if (recovers(target)) {
      frame.heap.clear();
      return undefined;
    }
    // A fault on only some of the callee's paths may be one that this caller never takes.
    frame.faults.push(
      ...outcome.faults.filter((fault) => !outcome.succeeds || (fault.kind === "map" && !inTestFile(frame.func))),
    );
    if (call.mode !== "call") return this.skipCall(frame, call, receiver, args);
    if (outcome.heap) frame.heap = outcome.heap;
    else frame.dead = true;
    const { result, fails } = outcome;
    // It has looked for the nil and answered in a way that we cannot read, so the caller may now know better than we do.
    const isUnread = (result?.kind === "tuple" ? result.parts : [result]).some((part) => !part);
    if (isUnread && testsForNil(target)) for (const shape of [receiver, ...args]) frame.heap.escape(shape);
    return result?.kind === "tuple" && fails ? { kind: "tuple", parts: result.parts.slice(0, -1) } : result;
  }

  private resolveCallee(frame: Frame, call: CallInstr): { target: Func | undefined; receiver: Shape | undefined } {
    const { callee } = call;
    let receiver = call.receiver && frame.values[call.receiver.id];
    const called = callee.kind === "value" ? frame.values[callee.value.id] : undefined;
    this.require(frame, called, "func", call);
    if (called?.kind === "bound") return { target: called.func, receiver: called.receiver };
    if (callee.kind === "method" && call.receiver && needsReceiver(call, call.receiver))
      this.require(frame, receiver, "pointer", call);
    if (callee.kind !== "interface")
      return { target: callee.kind === "value" ? undefined : this.code.targetOf(call), receiver };

    for (let hops = 0; hops < MAX_CALL_DEPTH; hops++) {
      if (call.receiver?.type.kind !== "typeParam") this.require(frame, receiver, "interface", call);
      const found =
        receiver?.kind === "boxed" ? findMethod(receiver.type, callee.method.name, callee.method.pkg) : undefined;
      if (receiver?.kind !== "boxed" || !found) break;
      const held = this.followEmbedded(frame, receiver.content, found.path, call);
      if (!found.method.owner) {
        receiver = this.valueAt(frame, held);
        continue;
      }
      const isPointer = (found.path.at(-1)?.type ?? receiver.type).kind === "pointer";
      const value = this.valueAt(frame, held);
      if (isPointer && !found.method.pointerReceiver) this.require(frame, value, "pointer", call);
      const address: Shape | undefined = "object" in held ? { kind: "pointer", ...held } : undefined;
      const bound =
        isPointer === found.method.pointerReceiver
          ? value
          : isPointer
            ? value?.kind === "pointer"
              ? this.read(frame, value.object, value.steps)
              : undefined
            : address;
      return { target: this.code.funcOf(found.method.decl), receiver: bound };
    }
    return { target: undefined, receiver: call.receiver && frame.values[call.receiver.id] };
  }

  private followEmbedded(frame: Frame, start: Shape | undefined, path: readonly Field[], call: CallInstr): Location {
    let location: Location = { value: start };
    for (const field of path) {
      const value = this.valueAt(frame, location);
      this.require(frame, value, "pointer", call);
      const struct: Location = value?.kind === "pointer" ? value : location;
      location =
        "object" in struct
          ? { object: struct.object, steps: [...struct.steps, field.name] }
          : { value: fieldShape(struct.value, field.name) };
      const nil = this.valueAt(frame, location);
      if (nil?.kind === "nil") location = { value: through(nil, field, call) };
    }
    return location;
  }

  private valueAt(frame: Frame, location: Location): Shape | undefined {
    return "object" in location ? this.read(frame, location.object, location.steps) : location.value;
  }

  private skipCall(frame: Frame, call: CallInstr, receiver: Shape | undefined, args: Frame["args"]): Shape | undefined {
    const name = calleeName(call);
    if (name === "len") return args[0]?.kind === "nil" ? { kind: "constant", value: 0n } : undefined;
    // A lock in a field is changed, but nothing around it is; printing changes nothing.
    if (!name.startsWith("sync") || args.length > 0) frame.heap.escape(name.startsWith("sync.") ? undefined : receiver);
    const isHarmless = (isPure(name) && name !== "append") || /^(?:fmt|log)\.Print/.test(name);
    if (!isHarmless) for (const arg of args) frame.heap.escape(arg);
    return /^(?:make|errors\.New|fmt\.Errorf)$/.test(name) ? SET : undefined;
  }
}

const FALSE: Shape = { kind: "constant", value: false };

const through = (shape: Shape | undefined, field: Field | undefined, load: Instr): Shape | undefined =>
  shape?.kind === "nil" && field ? { ...shape, via: { field, load } } : shape;

function joinResults(a: Shape | undefined, b: Shape | undefined, heap: Heap): Shape | undefined {
  if (a?.kind === "tuple" && b?.kind === "tuple")
    return { kind: "tuple", parts: a.parts.map((part, at) => joinResults(part, b.parts[at], heap)) };
  return joinShapes(a, b, (lost) => {
    heap.escape(lost);
  });
}

function compareShapes(operator: string, a: Shape | undefined, b: Shape | undefined): Shape | undefined {
  if (a?.kind === "constant" && b?.kind === "constant")
    return { kind: "constant", value: compare(operator, a.value, b.value) };
  if (!a || !b || (a.kind !== "nil" && b.kind !== "nil")) return undefined;
  return { kind: "constant", value: (a.kind === b.kind) === (operator === "==") };
}

/** Library methods that certainly use their receiver. */
function needsReceiver(call: CallInstr, receiver: Instr): boolean {
  const name = calleeName(call);
  if (receiver.type.kind !== "pointer" || name.endsWith(".String") || name.startsWith("math/big.")) return false;
  return (
    isUnsafeToShare(receiver.type) ||
    /^(?:sync(?:\/atomic)?\.|log\.Logger\.|log\/slog\.Logger\.|database\/sql\.DB\.|net\/http\.(?:Client|ServeMux)\.|regexp\.Regexp\.)/.test(
      name,
    )
  );
}

const testsForNil = ({ instrs }: Func): boolean =>
  instrs.some((condition) => {
    const tested = nilTest({ condition, holds: true })?.value;
    return tested?.op === "load" && tested.place.kind === "field";
  });

const constructors = new WeakMap<Func, boolean>();

/** Returns a struct that it builds, or has another function build. */
function isConstructor(func: Func): boolean {
  let verdict = constructors.get(func);
  if (verdict === undefined) {
    const result = func.info?.results[0]?.type;
    const kind = result && coreType(pointee(result)).kind;
    const builds = func.instrs.some(
      (instr) => (instr.op === "composite" || instr.op === "zero") && coreType(instr.type).kind === "struct",
    );
    verdict = (kind === "struct" || (kind === "interface" && result !== ERROR)) && (builds || /^new/i.test(func.name));
    constructors.set(func, verdict);
  }
  return verdict;
}

export const recovers = (func: Func): boolean =>
  func.closures.some((closure) =>
    closure.instrs.some((instr) => instr.op === "call" && calleeName(instr) === "recover"),
  );
