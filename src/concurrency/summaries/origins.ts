// Where each value comes from, as an access path. This is also what decides ownership: a path from a fresh root is owned.
import {
  baseOf,
  calleeName,
  canFollow,
  effectOf,
  fieldKey,
  reachingDefinitions,
  usersOf,
  type CallInstr,
  type Code,
  type Instr,
  type InstrOf,
  type Place,
} from "../../flow/index.js";
import { coreType, type Variable } from "../../go/index.js";
import { ADDRESS, ELEMENT, ENTRY, POINTEE, type AccessPath, type PathTable, type Step } from "./access-path.js";
import { removalsIn } from "./removals.js";

/** The path of a call's result in the caller's terms, if the callee's summary gives one. */
export type ResultOf = (call: CallInstr, index: number, result: Instr) => AccessPath | undefined;

export class Origins {
  private readonly values = new Map<Instr, AccessPath | undefined>();
  private readonly cells = new Map<Variable, boolean>();

  constructor(
    readonly code: Code,
    readonly paths: PathTable,
    private readonly resultOf: ResultOf,
  ) {}

  /** Undefined for a value that refers to nothing, or by too long a way. */
  ofValue(value: Instr): AccessPath | undefined {
    if (!this.values.has(value)) {
      // A loop such as `n = n.next` comes back here, and adds nothing.
      this.values.set(value, undefined);
      this.values.set(value, this.find(value));
    }
    return this.values.get(value);
  }

  /** `at` is the instruction that uses the place. A local's path is that of the value which it holds there. */
  ofPlace(place: Place, at: Instr): AccessPath | undefined {
    switch (place.kind) {
      case "variable":
        return this.ofVariable(place.variable, at);
      case "temporary":
        return this.ofValue(place.value);
      case "deref":
        return this.ofValue(place.pointer)?.then(POINTEE);
      case "field":
        return this.ofPlace(place.base, at)?.then(this.paths.field(place.base.type, place.name, place.field));
      case "arrayElement":
        return this.ofPlace(place.base, at)?.then(ELEMENT);
      case "sliceElement":
        return this.ofValue(place.slice)?.then(ELEMENT);
    }
  }

  /** Whether a place is memory that other goroutines might reach, as opposed to a local copy. */
  isMemory(place: Place): boolean {
    const base = baseOf(place);
    return base.kind === "variable"
      ? isPackageLevel(base.variable) || this.isCell(base.variable)
      : base.kind !== "temporary";
  }

  fresh(instr: Instr): AccessPath {
    return this.paths.root({ kind: "fresh", instr });
  }

  private opaque(instr: Instr): AccessPath {
    return this.paths.root({ kind: "opaque", instr });
  }

  private isCell(variable: Variable): boolean {
    let isCell = this.cells.get(variable);
    if (isCell === undefined) {
      const mentions = this.code.mentionsOf(variable);
      const isCaptured = mentions.some(({ block }) => block.func.node !== variable.owner);
      isCell =
        variable.role !== "hidden" && mentions.some(({ op }) => op === "address" || (isCaptured && op === "store"));
      this.cells.set(variable, isCell);
    }
    return isCell;
  }

  private ofVariable(variable: Variable, at: Instr): AccessPath | undefined {
    if (isPackageLevel(variable)) return this.paths.root({ kind: "global", variable });
    if (this.isCell(variable)) return this.paths.root({ kind: "cell", variable });
    const definitions = this.code
      .mentionsOf(variable)
      .filter(
        (instr): instr is InstrOf<"declare" | "store"> =>
          instr.op === "declare" || (instr.op === "store" && instr.place.kind === "variable"),
      );
    const reaching = definitions.length > 1 ? reachingDefinitions(at, variable) : definitions;
    const paths = reaching.flatMap(({ value }) =>
      value.op === "argument" ? this.paths.root({ kind: "parameter", variable }) : (this.ofValue(value) ?? []),
    );
    return leastOwned(paths);
  }

  private find(value: Instr): AccessPath | undefined {
    if (coreType(value.type).kind === "basic") return undefined;
    switch (value.op) {
      case "load": {
        const path = this.ofPlace(value.place, value);
        return path && this.isMemory(value.place) && this.isTakenOut(value, path) ? this.fresh(value) : path;
      }
      case "address":
        return this.ofPlace(value.place, value)?.then(ADDRESS);
      case "box":
      case "convert":
        return this.ofValue(value.value);
      case "assert":
        return this.ofValue(value.value);
      case "slice": {
        const whole = this.ofValue(value.operand);
        return coreType(value.operand.type).kind === "pointer" ? whole?.then(POINTEE) : whole;
      }
      case "lookup":
        return this.ofElement(value, value.map, ENTRY);
      case "extract":
        return this.ofPart(value);
      case "allocate":
      case "composite":
        return this.ofLiteral(value);
      case "call":
        return this.ofCall(value, 0, value);
      case "zero":
      case "constant":
      case "closure":
      case "function":
      case "methodValue":
        return undefined;
      default:
        return this.opaque(value);
    }
  }

  private ofPart(part: InstrOf<"extract">): AccessPath | undefined {
    const { tuple, index } = part;
    if (tuple.op === "call") return this.ofCall(tuple, index, part);
    if (tuple.op === "lookup" || tuple.op === "assert") return this.ofValue(tuple);
    const over = tuple.op === "next" && tuple.range.op === "range" ? tuple.range.operand : undefined;
    const kind = over && coreType(over.type).kind;
    if (over && (kind === "map" || kind === "slice" || kind === "array"))
      return this.ofElement(part, over, kind === "map" ? ENTRY : ELEMENT);
    return this.opaque(part);
  }

  private ofElement(value: Instr, container: Instr, step: Step): AccessPath | undefined {
    const path = this.ofValue(container)?.then(step);
    return path && this.isTakenOut(value, path) ? this.fresh(value) : path;
  }

  private ofLiteral(value: InstrOf<"allocate" | "composite">): AccessPath {
    const made = this.fresh(value);
    const literal = value.op === "allocate" ? value.value : value;
    const struct = coreType(literal.type);
    const whole = value.op === "allocate" ? made.then(POINTEE) : made;
    if (literal.op !== "composite" || struct.kind !== "struct") return made;
    for (const { key, value: held } of literal.entries) {
      const field = struct.fields.find(({ name }) => name === key);
      const origin = this.ofValue(held);
      // Asking for all of the field's uses would read the whole of an imported package.
      const replaces = (use: Instr): boolean =>
        use.op === "store" &&
        use.place.kind === "field" &&
        (use.place.field && fieldKey(use.place.field)) === (field && fieldKey(field));
      const part =
        field &&
        origin &&
        !isOwned(origin) &&
        !value.block.func.instrs.some(replaces) &&
        whole?.then(this.paths.field(literal.type, field.name, field));
      if (part) part.initialValue = origin;
    }
    return made;
  }

  private ofCall(call: CallInstr, index: number, result: Instr): AccessPath | undefined {
    const name = calleeName(call);
    if (name === "append") {
      // What is appended to a slice of one's own is still where it was: only the new slice is owned.
      const list = (call.args[0] && this.ofValue(call.args[0])) ?? this.fresh(result);
      if (!call.spread) this.noteElement(list, call.args[1]);
      return list;
    }
    if (name === "make" && coreType(call.type).kind === "slice") {
      const kept = usersOf(call).find((user) => user.op === "declare");
      for (const user of kept ? this.code.mentionsOf(kept.variable).flatMap(usersOf) : []) {
        if (user.op === "store" && user.place.kind === "sliceElement") this.noteElement(this.fresh(result), user.value);
        else if (user.op === "call" && user.name === "append" && !user.spread)
          this.noteElement(this.fresh(result), user.args[1]);
      }
    }
    if (name === "make" || effectOf(call).pool === "get") return this.fresh(result);
    return this.resultOf(call, index, result) ?? this.opaque(result);
  }

  /** A list of one's own may hold pointers to the elements of a shared one. */
  private noteElement(list: AccessPath, value: Instr | undefined): void {
    const origin = !list.parent && isOwned(list) && value?.type.kind === "pointer" ? this.ofValue(value) : undefined;
    const element =
      origin?.root.kind === "parameter" && (origin.step === ENTRY || origin.step === ELEMENT)
        ? list.then(ELEMENT)
        : undefined;
    if (element) element.initialValue ??= origin;
  }

  /** A value that the function also removes from where it was is owned again. */
  private isTakenOut(value: Instr, path: AccessPath): boolean {
    const field = path.lastField?.field;
    const isElement = path.step === ENTRY || path.step === ELEMENT;
    if (!field || !(isElement ? path.parent?.step?.kind === "field" : path.step?.kind === "field")) return false;
    return removalsIn(this.code, value.block.func).some(
      (removal) =>
        removal.field === fieldKey(field) &&
        (isElement ||
          (!removal.isWhole && usersOf(value).some((user) => user.op === "slice" && isKeptInLocal(user))) ||
          (removal.isWhole && removal.instr.id > value.id && isKeptAcross(value, removal.instr))),
    );
  }
}

/** Whether a value is held in a local, or is part of the same statement, when `later` runs. */
const isKeptAcross = (value: Instr, later: Instr): boolean =>
  usersOf(value).some(({ op }) => op === "declare" || op === "store" || op === "composite" || op === "range") &&
  canFollow(value, later);

const isKeptInLocal = (value: Instr): boolean =>
  usersOf(value).some((user) => user.op === "declare" || (user.op === "store" && user.place.kind === "variable"));

const isPackageLevel = ({ owner, role }: Variable): boolean => !owner && role !== "hidden";

export const isOwned = ({ root }: AccessPath): boolean => root.kind === "fresh" || root.kind === "cell";

/** Of the things that a value may be, the one that other goroutines are likeliest to reach. */
export const leastOwned = (paths: readonly AccessPath[]): AccessPath | undefined =>
  paths.find(({ root }) => root.kind === "parameter" || root.kind === "global") ??
  paths.find((path) => !isOwned(path)) ??
  paths[0];
