// Library calls that do not synchronise: what they read and write of their arguments, and a few results worth knowing.
import {
  coreType,
  findMethod,
  isExported,
  libraryName,
  libraryType,
  pointee as pointeeType,
  pointerTo,
  STRING,
  UNKNOWN,
  type Type,
} from "../../../go/index.js";
import { CHANGES_CONTAINER, DECODERS, effectOnReceiver } from "../../library.js";
import { matchVerbs } from "../../values/formatting.js";
import { ownMethod } from "../callees.js";
import { Cell, foreignCell } from "../cell.js";
import { elementsOf, elementType, newMap, newSlice, scramble, touchElements } from "../containers.js";
import { touch } from "../detector.js";
import { calling, type Goroutine, type Task } from "../goroutine.js";
import { materialize, resolve } from "../unknowns.js";
import { escape, forget } from "../unseen.js";
import {
  Aggregate,
  Boxed,
  Closure,
  MapObject,
  Slice,
  something,
  Tuple,
  Unknown,
  unknownCount,
  unknownOf,
  type Value,
} from "../values.js";
import type { Step } from "../waiting.js";
import { resultType, unknownResult, type LibraryCall, type Model, type Models } from "./model.js";

const CALLS_BACK_AT_ONCE =
  /^(?:sort|slices|maps|strings|bytes|path\/filepath|io\/fs|regexp|go\/ast|math\/rand(?:\/v2)?|runtime\/(?:pprof|trace))\./;
const FILLS_BYTES = /\.(?:Read|ReadAt|ReadFrom\w*|ReadMsg\w*|ReadFull|ReadAtLeast|Put(?:Uint\d+|Uvarint|Varint))$/;
const ONLY_KEEPS =
  /\.(?:New\w*|Append\w*|Trim\w*|Clip|Grow|All|Values|Keys|Backward|Reset)$|^(?:unsafe|reflect|runtime)\./;

/** A library call that has no model of its own. */
export function* useData(g: Goroutine, call: LibraryCall): Task {
  const { name, signature, receiver, receiverType, args } = call;
  const method = name.slice(name.lastIndexOf(".") + 1);
  if (receiver !== undefined && receiverType) useValue(g, receiver, receiverType, method);
  const given =
    receiver !== undefined && receiverType && /^(?:map|slice)$/.test(coreType(receiverType).kind)
      ? [receiver, ...args]
      : args;
  const types = given === args ? signature.params : [receiverType ?? UNKNOWN, ...signature.params];

  for (const [at, written] of given.entries()) {
    if (typeof written !== "object" || written === null) continue;
    const type = types[at] ?? UNKNOWN;
    const { kind } = coreType(type);
    const outer = kind === "slice" || kind === "map" ? materialize(written, type) : resolve(written);
    const value = outer instanceof Boxed ? resolve(outer.value) : outer;
    if (DECODERS.has(name) && outer instanceof Boxed && at >= signature.params.length - 1)
      fill(g, materialize(value, outer.type));
    else if (value instanceof Slice || value instanceof MapObject) {
      const changes = (at === 0 && CHANGES_CONTAINER.has(name)) || (FILLS_BYTES.test(name) && value instanceof Slice);
      if (changes || !ONLY_KEEPS.test(name) || value instanceof MapObject) useContainer(g, value, changes);
    } else if (value instanceof Closure && CALLS_BACK_AT_ONCE.test(name)) {
      const isComparison = name.startsWith("sort.Slice");
      yield calling(
        value,
        ...(value.func.info?.params ?? []).map(({ type: param }) => (isComparison ? 0 : unknownOf(param))),
      );
    } else if (/^io\.(?:Writer|Reader)$/.test(libraryName(type)) && !ONLY_KEEPS.test(name))
      yield* useStream(g, outer, type);
    else if (!(outer instanceof Boxed && libraryName(pointeeType(outer.type)))) {
      escape(g, written);
      if (value instanceof Cell && !name.startsWith("runtime.")) forget(value, true);
    }
  }
  const isConstructor = method.startsWith("New") && signature.results.length === 1;
  return isConstructor ? something(resultType(g, call)) : unknownResult(g, call);
}

/** Calls a method of a type that is not safe to share. */
function useValue(g: Goroutine, written: Value, type: Type, method: string): void {
  const effect = effectOnReceiver(type, method);
  if (!effect) return;
  const isInterface = coreType(type).kind === "interface";
  const value = isInterface ? resolve(written) : materialize(written, pointerTo(pointeeType(type)));
  const cell = value instanceof Unknown ? (value.insides ??= foreignCell(type, null, type)) : value;
  if (cell instanceof Cell) touch(g, cell, effect);
}

function useContainer(g: Goroutine, value: Slice | MapObject, changes: boolean): void {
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
  forget(target, true);
}

function* useStream(g: Goroutine, stream: Value, type: Type): Step {
  const name = libraryName(type) === "io.Writer" ? "Write" : "Read";
  if (stream instanceof Unknown) useValue(g, stream, stream.type, name);
  const method = ownMethod(g, stream, name);
  if (method !== undefined) yield calling(method, unknownOf({ kind: "slice", element: UNKNOWN }));
}

const MAX_PRINT_DEPTH = 3;

/** Reads a value as `fmt` or an encoder does: through its own method if it has one, else all of it. */
function* readDeeply(g: Goroutine, written: Value, methods: readonly string[], depth: number): Step {
  const outer = resolve(written);
  if (typeof outer !== "object" || outer === null || depth > MAX_PRINT_DEPTH) return;
  const isEncoder = methods[0] === "MarshalJSON";
  if (outer instanceof Boxed) {
    const name = methods.find((candidate) => findMethod(outer.type, candidate)?.inMethodSet);
    const method = name === undefined ? undefined : ownMethod(g, outer, name);
    if (method !== undefined) yield calling(method);
    else if (name === undefined) yield* readDeeply(g, materialize(outer.value, outer.type), methods, depth);
  } else if (outer instanceof Cell && (depth === 0 || isEncoder)) {
    const struct = coreType(outer.type);
    const parts =
      isEncoder && struct.kind === "struct"
        ? struct.fields
            .filter((field) => isExported(field.name) && !field.embedded && !field.tag.includes('"-"'))
            .map((field) => outer.child(field.name, field.type, field))
        : [outer];
    for (const part of ["struct", "array", "slice", "map"].includes(struct.kind) || isEncoder ? parts : []) {
      if (findMethod(part.type, methods[0] ?? "")) continue;
      touch(g, part, "read");
      yield* readDeeply(g, part.get(), methods, depth + 1);
    }
  } else if (outer instanceof Slice || outer instanceof MapObject) {
    useContainer(g, outer, false);
    const elements =
      outer instanceof Slice ? (elementsOf(outer) ?? []) : [...outer.entries.values()].map(({ value }) => value);
    for (const element of elements.slice(0, 3)) yield* readDeeply(g, element, methods, depth + 1);
  } else if (outer instanceof Aggregate && !libraryName(outer.type)) {
    for (const [key, part] of outer.parts)
      if (!isEncoder || typeof key === "number" || isExported(key)) yield* readDeeply(g, part, methods, depth + 1);
  }
}

/** Any function of `fmt`, `log` or `testing` that formats its arguments. */
export function* print(g: Goroutine, call: LibraryCall): Task {
  const first = call.signature.params.length - 1;
  const isSpread = g.instr.op === "call" && g.instr.spread;
  const args =
    g.run.goroutines.length === 1
      ? []
      : isSpread
        ? (elementsOf(resolve(call.args[first] ?? null)) ?? [])
        : call.args.slice(first);
  const format = call.name.endsWith("f") ? resolve(call.args[first - 1] ?? null) : undefined;
  for (const { value, verb } of typeof format === "string"
    ? matchVerbs(args, format)
    : format === undefined
      ? args.map((arg) => ({ value: arg, verb: "v" }))
      : []) {
    if (verb !== "p" && verb !== "T")
      yield* readDeeply(g, value, "vsqxXw".includes(verb) ? ["Error", "String"] : [], 0);
  }
  if (call.name.startsWith("fmt.F"))
    yield* useStream(g, resolve(call.args[0] ?? null), call.signature.params[0] ?? UNKNOWN);
  return call.name === "fmt.Errorf" ? something(resultType(g, call)) : unknownResult(g, call);
}

function* encode(g: Goroutine, call: LibraryCall): Task {
  yield* readDeeply(g, call.args[0] ?? null, ["MarshalJSON", "MarshalText"], 0);
  return unknownResult(g, call);
}

/** Functions on strings that decide how often a loop runs or which way a branch goes. */
const onStrings =
  (compute: (...texts: string[]) => string | boolean | string[]): Model =>
  (g, call) => {
    const texts = call.args.map(resolve);
    if (!texts.every((text) => typeof text === "string")) return unknownResult(g, call);
    const result = compute(...texts);
    return Array.isArray(result) ? newSlice(STRING, result, g.instr) : result;
  };

const random: Model = (g, call) => {
  if (call.receiver !== undefined && call.receiverType) useValue(g, call.receiver, call.receiverType, "Int");
  const [bound] = call.args.map(resolve);
  return Object.assign(unknownCount(), { high: typeof bound === "number" ? bound - 1 : Infinity, arbitrary: true });
};

/** `sort.Sort` and `container/heap` work only through the methods of their argument. */
const viaMethods = (...names: string[]): Model =>
  function* (g, call) {
    const [target = null, ...rest] = call.args;
    let result = unknownResult(g, call);
    for (const name of names) {
      const method = ownMethod(g, target, name);
      const answer =
        method === undefined
          ? undefined
          : yield calling(method, ...(name === "Push" ? rest : name === "Swap" ? [0, 0] : []));
      if (name === "Pop" && answer !== undefined) result = answer;
    }
    return result;
  };

const clone: Model = (g, call) => {
  const type = resultType(g, call);
  const source = materialize(call.args[0] ?? null, type);
  if (source instanceof Slice || source instanceof MapObject) useContainer(g, source, false);
  const elements = source instanceof Slice ? elementsOf(source) : undefined;
  if (!(source instanceof MapObject))
    return elements ? newSlice(elementType(type), elements, g.instr) : source === null ? null : unknownOf(type);
  const copy = newMap(type, g.instr);
  for (const [key, entry] of source.entries) copy.entries.set(key, entry);
  copy.rest = source.rest;
  return copy;
};

/** Reading from an empty reader changes nothing. */
const newReader: Model = (g, call) => {
  const type = pointeeType(resultType(g, call));
  const source = resolve(call.args[0] ?? null);
  return Object.assign(foreignCell(type, unknownOf(type), g.instr), {
    isPrivate: source === "" || elementsOf(source)?.length === 0,
  });
};

const RANDOM_NUMBERS = ["Int", "Intn", "IntN", "Int31", "Int31n", "Int63", "Int63n", "Int64N", "N"];

export const DATA_MODELS: Models = {
  "encoding/json.Marshal": encode,
  "encoding/json.MarshalIndent": encode,
  "encoding/json.NewEncoder": (g, { args: [writer = null] }) => {
    const type = libraryType("encoding/json.Encoder");
    return new Cell(type, new Aggregate(type, new Map([["w", writer]]), "unknown"), g.instr);
  },
  "encoding/json.Encoder.Encode": function* (g, call) {
    const encoder = resolve(call.receiver ?? null);
    const writer = libraryType("io.Writer");
    const result = yield* encode(g, call);
    if (encoder instanceof Cell) yield* useStream(g, resolve(encoder.child("w", writer).get()), writer);
    return result;
  },
  "bytes.NewReader": newReader,
  "strings.NewReader": newReader,
  "errors.New": (g, call) => something(resultType(g, call)),
  "errors.Is": (g, call) => {
    const [error = null, target = null] = call.args.map(resolve);
    return error === target ? true : error === null ? false : unknownResult(g, call);
  },
  "strings.Fields": onStrings((text) => text.split(/\s+/).filter(Boolean)),
  "strings.Split": onStrings((text, separator = "") => text.split(separator)),
  "strings.ToUpper": onStrings((text) => text.toUpperCase()),
  "strings.ToLower": onStrings((text) => text.toLowerCase()),
  "strings.TrimSpace": onStrings((text) => text.trim()),
  "strings.Contains": onStrings((text, part = "") => text.includes(part)),
  "strings.HasPrefix": onStrings((text, part = "") => text.startsWith(part)),
  "strings.HasSuffix": onStrings((text, part = "") => text.endsWith(part)),
  "strconv.Itoa": (g, call) => {
    const number = resolve(call.args[0] ?? null);
    return typeof number === "number" ? String(number) : unknownResult(g, call);
  },
  "strconv.Atoi": (g, call) => {
    const text = resolve(call.args[0] ?? null);
    return typeof text === "string" && /^-?\d{1,15}$/.test(text)
      ? new Tuple([Number(text), null])
      : unknownResult(g, call);
  },
  "runtime.NumCPU": () => unknownCount(1),
  "runtime.GOMAXPROCS": () => unknownCount(1),
  "slices.Clone": clone,
  "maps.Clone": clone,
  "sort.Sort": viaMethods("Len", "Swap"),
  "sort.Stable": viaMethods("Len", "Swap"),
  "container/heap.Push": viaMethods("Push"),
  "container/heap.Pop": viaMethods("Pop"),
  "container/heap.Fix": viaMethods("Len", "Swap"),
  ...Object.fromEntries(
    RANDOM_NUMBERS.flatMap((name) =>
      ["math/rand", "math/rand.Rand", "math/rand/v2", "math/rand/v2.Rand"].map((owner) => [`${owner}.${name}`, random]),
    ),
  ),
};
