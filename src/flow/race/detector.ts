import { ERROR, sizeOf, type Method } from "../../go/index.js";
import type { Instr } from "../ir/ir.js";
import type { Cell } from "./cell.js";
import { happensBefore, type Clock } from "./clock.js";
import type { FalseComfort, Frame, Goroutine, HeldLock } from "./goroutine.js";
import { Unknown, type Value } from "./values.js";

/** `sync` is the use of a mutex or the like, which conflicts only with overwriting or reading it as data. */
export type AccessKind = "read" | "write" | "atomic-read" | "atomic-write" | "sync";

export interface Access {
  kind: AccessKind;
  cell: Cell;
  /** For some of an array's elements: from the first up to the second. */
  range: readonly [number, number] | undefined;
  goroutine: Goroutine;
  clock: Clock;
  instr: Instr;
  frame: Frame | undefined;
  locks: readonly HeldLock[];
  comfort: FalseComfort | undefined;
  /** Set when it is the copy made for this method's value receiver. */
  receiverOf: Method | undefined;
}

export interface Conflict {
  earlier: Access;
  later: Access;
}

export const writes = (kind: AccessKind): boolean => kind !== "read" && kind !== "atomic-read";

const isPlain = (kind: AccessKind): boolean => kind === "read" || kind === "write";

export function accessBy(g: Goroutine, cell: Cell, kind: AccessKind, range?: Access["range"], method?: Method): Access {
  const { clock, instr, frame, locks, comfort } = g;
  const receiverOf = method ?? (instr.op === "load" ? instr.receiverOf : undefined);
  return { kind, cell, range, goroutine: g, clock, instr, frame, locks, comfort, receiverOf };
}

export function read(g: Goroutine, cell: Cell): Value {
  const earlier = touch(g, cell, "read");
  const value = cell.get();
  // What is reached through a pointer that was read in a race belongs to that race, and is not reported again.
  if (earlier && typeof value === "object" && !cell.children) g.acquire(earlier.clock);
  return value;
}

export function write(g: Goroutine, cell: Cell, value: Value): void {
  touch(g, cell, "write");
  // What replaces a nil is taken not to be one, or a lazy initialisation would seem to happen twice.
  if (value instanceof Unknown && value.type !== ERROR && !cell.children && cell.get() === null && !cell.root.isPrivate)
    (value.excluded ??= []).push(null);
  cell.overwrite(value);
}

/** Records an access and its conflicts with earlier ones, and returns one of those. */
export function touch(
  g: Goroutine,
  cell: Cell,
  kind: AccessKind,
  range?: Access["range"],
  receiverOf?: Method,
): Access | undefined {
  const { root } = cell;
  const { run } = g;
  if (root.isPrivate || g.frame?.isInitializer) return undefined;
  if (root.retired && (root.retired.goroutine !== g || g.frame?.deferredBy?.block.loop)) {
    run.captures.push({ earlier: root.retired, later: accessBy(g, cell, kind) });
  }
  if (run.goroutines.length === 1) return undefined;
  if (writes(kind) && !g.isIdling) run.progress++;

  const access = accessBy(g, cell, kind, range, receiverOf);
  let found: Access | undefined;
  eachOverlapping(cell, range, (earlier) => {
    if (earlier.goroutine === g || !(writes(kind) || writes(earlier.kind)) || !(isPlain(kind) || isPlain(earlier.kind)))
      return;
    if (happensBefore(earlier, g.clock)) {
      const isExclusive = earlier.locks.some((lock) =>
        g.locks.some((mine) => mine.cell === lock.cell && !(mine.shared && lock.shared)),
      );
      if (!isExclusive && !happensBefore(earlier, g.birth)) run.choices.coverage.suspects.add(cell.origin);
      return;
    }
    if (sizeOf(cell.type) === 0 || sizeOf(earlier.cell.type) === 0) return;
    run.choices.coverage.conflicting.add(cell.origin);
    found = earlier;
    if (run.choices.isNewPair(earlier.instr, access.instr)) run.conflicts.push({ earlier, later: access });
  });
  const accesses = (cell.accesses ??= []);
  const same = accesses.findIndex(
    (other) =>
      other.goroutine === g && other.instr === g.instr && other.kind === kind && other.range?.[0] === range?.[0],
  );
  if (same >= 0) accesses[same] = access;
  else if (accesses.push(access) > MAX_ACCESSES) accesses.splice(MAX_ACCESSES / 2, 1);
  return found;
}

/** Per cell. The first and the latest are kept, so that a hundred goroutines do not cost ten thousand comparisons. */
const MAX_ACCESSES = 32;

export function eachOverlapping(cell: Cell, range: Access["range"], visit: (access: Access) => void): void {
  for (const access of cell.accesses ?? []) {
    if (!range || !access.range || (range[0] < access.range[1] && access.range[0] < range[1])) visit(access);
  }
  for (let part = cell, whole = cell.parent; whole?.containsItsParts; part = whole, whole = whole.parent) {
    for (const access of whole.accesses ?? []) if (covers(access.range, part)) visit(access);
  }
  if (cell.children && cell.containsItsParts)
    for (const part of cell.children.values()) if (covers(range, part)) eachWithin(part, visit);
}

function eachWithin(cell: Cell, visit: (access: Access) => void): void {
  cell.accesses?.forEach(visit);
  if (cell.children && cell.containsItsParts) for (const part of cell.children.values()) eachWithin(part, visit);
}

/** An element whose index is unknown is certainly in a range only if the range has no end. */
const covers = (range: Access["range"], { key }: Cell): boolean =>
  !range || (typeof key === "number" ? range[0] <= key && key < range[1] : range[0] === 0 && range[1] === Infinity);
