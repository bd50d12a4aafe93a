import { calleeName, effectOf, isHandler, isMutex, outermost } from "../../flow/index.js";
import { libraryName, pointee, type Field, type NamedType, type Type } from "../../go/index.js";
import { ELEMENT, ENTRY, POINTEE, type AccessPath, type FieldStep } from "./access-path.js";
import type { AssumedFuncs } from "./assumption.js";
import type { Behaviours } from "./behaviour.js";
import { promisesConcurrency } from "./conventions.js";
import { hasEventLoop } from "./event-loops.js";
import { lockOperationOf } from "./lockset.js";

/** The struct that a value of this type is or points to, if the program declares it. */
export function ownTypeOf(type: Type | undefined): NamedType | undefined {
  const base = type && pointee(type);
  return base?.kind === "named" && !base.pkg.library ? base.origin : undefined;
}

/** Which types show that goroutines share their values. An access path is known by its last such type, its anchor. */
export class Sharing {
  /** Those that show it by what is done with them, and not by their fields. */
  private readonly byUse = new Set<NamedType>();
  private readonly verdicts = new Map<NamedType, boolean>();
  private readonly locations = new Map<AccessPath, AccessPath | null>();

  constructor(
    private readonly behaviours: Behaviours,
    assumed: AssumedFuncs,
  ) {
    const { origins, targets } = behaviours;
    const add = (type: NamedType | undefined): unknown => type && this.byUse.add(type);
    const [closed, awaited] = [new Set<FieldStep>(), new Set<FieldStep>()];
    for (const func of targets.funcs) {
      const { invocations } = behaviours.of(func);
      if (assumed.has(func) || isHandler(func) || promisesConcurrency(func.node) || hasEventLoop(func))
        add(ownTypeOf(outermost(func).info?.receiver?.type));
      for (const instr of func.instrs) {
        const guard =
          instr.op === "call" &&
          (lockOperationOf(instr) ?? effectOf(instr).atomic) &&
          (instr.receiver ?? instr.args[0]);
        if (guard) add(origins.ofValue(guard)?.lastField?.owner);
        const channels =
          instr.op === "select"
            ? instr.arms.flatMap(({ channel, sent }) => (sent ? [] : channel))
            : calleeName(instr) === "close" && instr.op === "call"
              ? instr.args
              : [];
        for (const field of channels.flatMap((channel) => origins.ofValue(channel)?.lastField ?? []))
          (instr.op === "select" ? awaited : closed).add(field);
      }
      for (const { func: body, spawns } of invocations) {
        if (!spawns) continue;
        add(ownTypeOf(body.info?.receiver?.type));
        // A literal or a plain function is a goroutine of the value whose method, or constructor, starts it.
        const around = outermost(func).info;
        const starters = [around?.receiver, ...(around?.results ?? [])].map((variable) => ownTypeOf(variable?.type));
        for (const { type } of [...body.captures, ...(body.info?.params ?? [])])
          if (starters.includes(ownTypeOf(type))) add(ownTypeOf(type));
      }
    }
    // A channel that stops a call is closed from another goroutine.
    for (const field of closed) if (awaited.has(field)) add(field.owner);
  }

  isShared(type: NamedType | undefined): boolean {
    if (!type || type.pkg.library) return false;
    let verdict = this.verdicts.get(type);
    if (verdict === undefined) {
      const struct = type.underlying;
      const hasGuard = struct.kind === "struct" && struct.fields.some((field) => isGuard(field.type));
      verdict = hasGuard || this.byUse.has(type) || (type.decl !== undefined && promisesConcurrency(type.decl));
      this.verdicts.set(type, verdict);
    }
    return verdict;
  }

  /** The prefix of a path that is its anchor's own memory. */
  anchorOf(path: AccessPath): AccessPath | undefined {
    return path.lastWhere((step) => step.kind === "field" && this.isShared(step.owner))?.parent;
  }

  /** What a path is compared by: its steps from the anchor's type, or from a package-level variable. */
  locationOf(path: AccessPath): AccessPath | undefined {
    const known = this.locations.get(path);
    if (known !== undefined) return known ?? undefined;
    const first = path.lastWhere((step) => step.kind === "field" && this.isShared(step.owner));
    const type = first?.lastField?.owner;
    const location = type ? this.fromAnchor(path, type, first.parent) : path.root.kind === "global" ? path : undefined;
    this.locations.set(path, location ?? null);
    return location;
  }

  /** A value often keeps the same structs in a map and in a list, so those behind pointers are known by their type alone. */
  private fromAnchor(path: AccessPath, type: NamedType, anchor: AccessPath | undefined): AccessPath | undefined {
    const root = this.behaviours.origins.paths.root({ kind: "type", type });
    const location = path.rebased(root, anchor);
    let element: AccessPath | undefined;
    for (let at = location; at && !element; at = at.parent) {
      const container = at.parent?.parent?.step;
      if (
        at.step?.kind === "field" &&
        at.step.owner &&
        at.parent?.step === POINTEE &&
        (container === ENTRY || container === ELEMENT)
      )
        element = at.parent;
    }
    return element ? location?.rebased(root.then(ELEMENT), element) : location;
  }
}

const isGuard = (type: Type): boolean => isMutex(type) || libraryName(pointee(type)).startsWith("sync/atomic.");

export const mutexesOf = ({ underlying: struct }: NamedType): Field[] =>
  struct.kind === "struct" ? struct.fields.filter(({ type }) => isMutex(type)) : [];
