// `slices.Collect(maps.Values(m))` in an exact run, which is how a snapshot of subscribers is often taken.
import {
  calling,
  elementType,
  MapObject,
  NativeFunc,
  newSlice,
  resolve,
  type Goroutine,
  type LibraryCall,
  type Value,
} from "../machine/index.js";
import { resultType } from "./model.js";

class MapIterator extends NativeFunc {
  constructor(readonly items: readonly Value[]) {
    super(function* (_, [body = null]) {
      for (const item of items) if (resolve(yield calling(body, item)) === false) break;
      return null;
    }, items);
  }
}

/** Undefined for any other call, and for a map of which not all is known. */
export function useIterator(g: Goroutine, call: LibraryCall): Value | undefined {
  const { name, args } = call;
  const source = resolve(args[0] ?? null);
  if (name === "slices.Collect" && source instanceof MapIterator)
    return newSlice(elementType(resultType(g, call)), [...source.items], g.instr);
  if ((name !== "maps.Keys" && name !== "maps.Values") || !(source instanceof MapObject) || source.rest)
    return undefined;
  return new MapIterator([...source.entries.values()].map(({ key, value }) => (name === "maps.Keys" ? key : value)));
}
