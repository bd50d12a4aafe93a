// What a library call without a model of its own reads and writes of its receiver and arguments.
import { directionOf, effectNamed, effectOnReceiver } from "../../flow/index.js";
import {
  coreType,
  INT,
  isExported,
  libraryName,
  pointee as pointeeType,
  pointerTo,
  UNKNOWN,
  type Type,
} from "../../go/index.js";
import {
  Aggregate,
  Boxed,
  calling,
  Cell,
  Closure,
  elementsOf,
  escape,
  foreignCell,
  havoc,
  MapObject,
  materialize,
  ownMethod,
  resolve,
  scramble,
  Slice,
  something,
  touch,
  touchElements,
  Unknown,
  unknownOf,
  type Goroutine,
  type LibraryCall,
  type Step,
  type Task,
  type Value,
} from "../machine/index.js";
import { resultType, unknownResult } from "./model.js";

/** A library call that has no model of its own. */
export function* useData(g: Goroutine, call: LibraryCall): Task {
  const { name, signature, receiver, receiverType, args } = call;
  const effect = effectNamed(name);
  const method = name.slice(name.lastIndexOf(".") + 1);
  useReceiver(g, call);
  const given =
    receiver !== undefined && receiverType && ["map", "slice"].includes(coreType(receiverType).kind)
      ? [receiver, ...args]
      : args;
  const types = given === args ? signature.params : [receiverType ?? UNKNOWN, ...signature.params];

  for (const [at, written] of given.entries()) {
    if (typeof written !== "object" || written === null) continue;
    g.useOperand(at - (given.length - args.length), args.length);
    const type = types[at] ?? UNKNOWN;
    const { kind } = coreType(type);
    const outer = kind === "slice" || kind === "map" ? materialize(written, type) : resolve(written);
    const value = outer instanceof Boxed ? resolve(outer.value) : outer;
    if (effect.decodes && outer instanceof Boxed && at >= signature.params.length - 1)
      fill(g, materialize(value, outer.type));
    else if (value instanceof Slice || value instanceof MapObject) {
      const changes =
        (at === 0 && effect.changesContainer === true) || (effect.fillsBytes === true && value instanceof Slice);
      if (changes || !effect.onlyKeeps || value instanceof MapObject) useContainer(g, value, changes);
    } else if (value instanceof Closure && effect.runs === "at-once") {
      // No element is compared with itself, which matters where each has a lock.
      const indexes = name.startsWith("sort.Slice") ? [g.run.script ? 1 : 0, 0] : [];
      const [sorted = null] = args.map(resolve);
      if (indexes[0] === 1 && sorted instanceof Boxed && (elementsOf(resolve(sorted.value))?.length ?? 2) < 2) continue;
      yield calling(value, ...(value.func.info?.params ?? []).map((param, at) => indexes[at] ?? unknownOf(param.type)));
    } else if (/^io\.(?:Writer|Reader)$/.test(libraryName(type)) && !effect.onlyKeeps) yield* useStream(g, outer, type);
    else if (!(outer instanceof Boxed && libraryName(pointeeType(outer.type)))) {
      escape(g, written);
      if (value instanceof Cell && !name.startsWith("runtime.")) havoc(value, true);
    }
  }
  const isConstructor = method.startsWith("New") && signature.results.length === 1;
  return isConstructor ? something(resultType(g, call)) : unknownResult(g, call);
}

export function fromConfiguration(g: Goroutine, call: LibraryCall): Value {
  const type = pointeeType(resultType(g, call));
  const given = resolve(call.args[0] ?? null);
  return new Cell(
    type,
    new Aggregate(type, new Map(given instanceof Aggregate ? given.parts : []), "unknown"),
    g.instr,
  );
}

export function useReceiver(g: Goroutine, { name, receiver, receiverType, args }: LibraryCall): void {
  if (receiver === undefined || !receiverType) return;
  g.useOperand(-1, args.length);
  useValue(g, receiver, receiverType, name.slice(name.lastIndexOf(".") + 1));
}

/** Calls a method of a type that is not safe to share. */
export function useValue(g: Goroutine, written: Value, type: Type, method: string): void {
  const direction = directionOf(type, method);
  const effect = direction ? "write" : effectOnReceiver(type, method);
  if (!effect) return;
  const isInterface = coreType(type).kind === "interface";
  const value = isInterface ? resolve(written) : materialize(written, pointerTo(pointeeType(type)));
  const cell = value instanceof Unknown ? (value.insides ??= foreignCell(type, null, type)) : value;
  if (cell instanceof Cell) touch(g, direction ? cell.child(`#${direction}`, INT, g.instr) : cell, effect);
}

export function useContainer(g: Goroutine, value: Slice | MapObject, changes: boolean): void {
  if (value instanceof MapObject) touch(g, value.cell, changes ? "write" : "read");
  else touchElements(g, value, changes ? "write" : "read");
  if (changes && value instanceof MapObject) value.rest = new Unknown(UNKNOWN);
  else if (changes) scramble(value);
}

function fill(g: Goroutine, target: Value): void {
  if (!(target instanceof Cell)) return;
  const held = resolve(target.get());
  const struct = coreType(target.type);
  if (held instanceof MapObject) touch(g, held.cell, "write");
  else if (struct.kind !== "struct") touch(g, target, "write");
  else
    for (const field of struct.fields)
      if (isExported(field.name) && !field.embedded && !field.tag.includes('"-"'))
        touch(g, target.child(field.name, field.type, field), "write");
  havoc(target, true);
}

export function* useStream(g: Goroutine, stream: Value, type: Type): Step {
  const name = libraryName(type) === "io.Writer" ? "Write" : "Read";
  if (stream instanceof Unknown) useValue(g, stream, stream.type, name);
  const method = ownMethod(g, stream, name);
  if (method !== undefined) yield calling(method, unknownOf({ kind: "slice", element: UNKNOWN }));
}
