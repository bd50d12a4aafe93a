// Code that we cannot see. It is taken to touch no memory, and to synchronise in any way that it plausibly could.
import { conventionalEffect } from "../../../flow/index.js";
import { coreType, isExported, libraryName, type Signature } from "../../../go/index.js";
import { MAX_HAVOC_FIELDS } from "../../../limits.js";
import { Cell } from "../memory/cell.js";
import { Channel } from "../memory/channel.js";
import { resolve } from "../memory/unknowns.js";
import {
  Aggregate,
  Boxed,
  Closure,
  MapObject,
  Native,
  Slice,
  Tuple,
  Unknown,
  unknownOf,
  type Value,
} from "../memory/values.js";
import type { Goroutine } from "../state/goroutine.js";
import { expose } from "../state/script.js";
import { logEvent } from "../state/sync-events.js";
import type { Task } from "../state/task.js";
import { outwaitAll } from "./waiting.js";

const MAX_REACHED = 120;

/** Marks what can be reached from a value as open to unseen code, and returns those objects. */
export function escape(g: Goroutine, start: Value): object[] {
  if (typeof start !== "object" || start === null) return [];
  expose(g, start);
  const reached = new Set<object>();
  const visit = (written: Value): void => {
    const value = resolve(written);
    if (typeof value !== "object" || value === null || reached.has(value) || reached.size > MAX_REACHED) return;
    // Every call is given the context, and none can cancel it.
    if ((value instanceof Unknown || value instanceof Boxed) && libraryName(value.type) === "context.Context") return;
    reached.add(value);
    if (value instanceof Cell) {
      value.hasEscaped = true;
      for (const child of value.children?.values() ?? []) if (child.state) visit(child);
      visit(value.get());
    } else if (value instanceof Channel) value.hasEscaped ||= !value.timer && !value.isForeign;
    else for (const part of partsOf(value)) visit(part);
  };
  visit(start);
  g.run.steps += reached.size;
  // It keeps a channel that it has had, even if the field that led there gets another.
  for (const object of reached) if (object instanceof Channel) expose(g, object);
  return [...reached].filter(
    (object) =>
      object instanceof Cell ||
      object instanceof Channel ||
      (object instanceof Unknown && coreType(object.type).kind !== "basic"),
  );
}

function partsOf(value: Value): Iterable<Value> {
  if (value instanceof Aggregate) return value.parts.values();
  if (value instanceof Boxed) return [value.value];
  if (value instanceof Slice) return [value.array.get()];
  if (value instanceof MapObject) return [...value.entries.values()].map((entry) => entry.value);
  if (value instanceof Closure) return [...(value.captured?.values() ?? []), value.receiver ?? null];
  return value instanceof Native ? value.holds : value instanceof Tuple ? value.values : [];
}

/** Makes unknown what a pointer points to, which unseen code may have filled in. Channels and pointers that are set stay. */
export function havoc(written: Value, onlyExported: boolean, depth = 0, room = { fields: MAX_HAVOC_FIELDS }): void {
  const value = resolve(written);
  if (value instanceof Boxed) havoc(value.value, onlyExported, depth);
  else if (value instanceof MapObject) value.rest = new Unknown(value.cell.type);
  else if (value instanceof Closure && depth === 0) for (const variable of assignedBy(value)) havoc(variable, false, 1);
  if (!(value instanceof Cell) || depth > 3) return;
  const type = coreType(value.type);
  if (type.kind === "struct") {
    const fields = libraryName(value.type) ? [] : type.fields;
    room.fields -= fields.length;
    if (room.fields < 0 && depth > 0 && fields.length > 0) value.set(unknownOf(value.type));
    else
      for (const field of fields)
        if (!onlyExported || isExported(field.name))
          havoc(value.child(field.name, field.type, field), onlyExported, depth + 1, room);
    return;
  }
  const held = resolve(value.get());
  if (typeof held !== "object" || held === null || held instanceof Slice || type.kind === "array")
    value.set(unknownOf(value.type));
  else if (held instanceof MapObject) havoc(held, onlyExported, depth);
}

const assignedBy = ({ func, captured }: Closure): Cell[] =>
  func.instrs.flatMap((instr) =>
    instr.op === "store" && instr.place.kind === "variable" ? (captured?.get(instr.place.variable) ?? []) : [],
  );

export function* unseenCall(
  g: Goroutine,
  name: string,
  signature: Signature | undefined,
  receiver: Value | undefined,
  args: readonly Value[],
): Task {
  // Given nothing, a function by this name can only be waiting for everything.
  if (receiver === undefined && args.length === 0 && /(?:^|\.)wait/i.test(name)) yield* outwaitAll(g);
  g.run.program.reached.add(g.instr);
  const { ends, prints, pure } = conventionalEffect(name);
  if (ends) g.status = "halted";
  const { script } = g.run;
  if (script && !prints && !pure) {
    script.hasInput = script.hasCalledUnseen = true;
    for (const value of [receiver, ...args]) expose(g, value);
  }
  if (!prints && !pure && !g.run.library.takeOver(g, name, receiver, args)) {
    const given = receiver === undefined ? args : [receiver, ...args];
    const objects = given.flatMap((value) => escape(g, value));
    for (const value of args) havoc(value, name.includes("."));
    if (receiver instanceof Cell && receiver.containsItsParts) havoc(receiver, false);
    logEvent(g, name, "both", objects, "call", args.some(isCancellable));
  }
  const results = signature?.results;
  return unknownOf(
    !results ? g.instr.type : results.length === 1 && results[0] ? results[0] : { kind: "tuple", types: results },
  );
}

function isCancellable(written: Value): boolean {
  const value = resolve(written);
  const done = value instanceof Boxed && value.value instanceof Cell ? value.value.own : undefined;
  return done instanceof Channel && done.controls?.kind === "context" && done.controls.by.length > 0;
}

export function runGap(g: Goroutine, inScope: readonly Value[]): void {
  if (g.run.script) g.run.script.hasCalledUnseen = true;
  for (const value of inScope) {
    escape(g, value);
    if (value instanceof Cell && resolve(value.get()) === null) havoc(value, false);
  }
  logEvent(g, "...", "both", [], "gap");
}
