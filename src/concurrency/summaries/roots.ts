import {
  calleeName,
  groupBy,
  inTestFile,
  isHandler,
  isMain,
  shortName,
  usersOf,
  type CallGraph,
  type Code,
  type Func,
  type Instr,
} from "../../flow/index.js";
import { findMethod, isExported, libraryName, type NamedType, type Type } from "../../go/index.js";
import type { AssumedFuncs } from "./assumption.js";
import type { Behaviours } from "./behaviour.js";
import { deniesConcurrency, leavesLockingToCaller, promisesConcurrency, restrictsMethod } from "./conventions.js";
import type { Lock } from "./lockset.js";
import { mutexesOf, ownTypeOf } from "./sharing.js";

/** A function that is entered from outside what the summaries cover. */
export interface EntryFunc {
  func: Func;
  /**
   * An `api` is called by other packages, and a `handler` for each request, both with no lock held. So is a
   * `callback`, at times that its library chooses. Nothing at hand calls an `uncalled` one, which is not exported. A `setup` runs alone. What holds on entering an `unknown` one, we
   * cannot tell.
   */
  kind: "api" | "callback" | "handler" | "uncalled" | "setup" | "unknown";
}

export function entryFuncsOf(code: Code, calls: CallGraph, behaviours: Behaviours, assumed: AssumedFuncs): EntryFunc[] {
  const { funcs } = behaviours.targets;
  const invocations = groupBy(
    [...funcs].flatMap((func) => behaviours.of(func).invocations),
    ({ func }) => func,
  );
  const boxes = groupBy(
    code.all("box").filter(({ block }) => !inTestFile(block.func)),
    ({ value }) => ownTypeOf(value.type),
  );
  const returned = new Set(
    [...funcs]
      .flatMap((func) => (isExported(shortName(func)) ? (func.info?.results ?? []) : []))
      .map(({ type }) => ownTypeOf(type)),
  );
  /** How other packages can call this exported method. */
  function exposureOf(owner: NamedType, name: string): EntryFunc["kind"] | undefined {
    const interfaces = (boxes.get(owner) ?? []).flatMap(({ type }) => (findMethod(type, name) ? type : []));
    const isOwnApi = (type: Type): boolean => type.kind === "named" && type.pkg.reviewed && isExported(type.name);
    if (
      !isExported(owner.name) &&
      boxes.get(owner)?.some(({ type }) => type.kind === "named" && type.decl && deniesConcurrency(type.decl))
    )
      return "setup";
    if (interfaces.some((type) => type.kind === "named" && type.decl && restrictsMethod(type.decl, name)))
      return "unknown";
    if (isExported(owner.name) || returned.has(owner) || interfaces.some(isOwnApi)) return "api";
    const foreign = interfaces.filter((type) => type.kind !== "named" || !type.pkg.reviewed);
    // A reader or writer of our own is mostly handed to a library that calls it under our locks.
    const isSelf = (box: Instr): boolean => ownTypeOf(box.block.func.info?.receiver?.type) === owner;
    const isStream = (type: Type): boolean =>
      libraryName(type).startsWith("io.") &&
      (mutexesOf(owner).length === 0 || (boxes.get(owner) ?? []).every((box) => box.type !== type || isSelf(box)));
    return foreign.length === 0 ? undefined : foreign.every(isStream) ? "unknown" : "callback";
  }

  function kindOf(func: Func): EntryFunc["kind"] | undefined {
    const name = shortName(func);
    const uses = invocations.get(func) ?? [];
    const owner = ownTypeOf(func.info?.receiver?.type);
    if (!func.info || isMain(func) || (name === "init" && !owner)) return "setup";
    if (isHandler(func) && !isServedOnTheSpot(func) && uses.every(({ call }) => code.targetOf(call) !== func))
      return "handler";
    if (assumed.has(func) && !leavesLockingToCaller(func)) return "api";
    if (func.parent) return uses.length > 0 ? undefined : isLeftWithOthers(func) ? "callback" : "unknown";
    const references = calls.referencesTo(func).filter((value) => !inTestFile(value.block.func));
    if (!isExported(name)) {
      if (uses.length > 0) return undefined;
      if (references.some((value) => isHandedOut(value))) return leavesLockingToCaller(func) ? "unknown" : "callback";
      const isCalled = references.length + calls.callersOf(func).length + calls.possibleCallersOf(func).length > 0;
      return isCalled || leavesLockingToCaller(func) || code.isWhole ? "unknown" : "uncalled";
    }
    const exposure = owner ? exposureOf(owner, name) : "api";
    if ((code.isWhole || !exposure) && uses.length > 0) return undefined;
    if (leavesLockingToCaller(func) || isCalledByLibraryForCaller(func, owner)) return "unknown";
    if (owner?.decl && deniesConcurrency(owner.decl) && !promisesConcurrency(func.node)) return "unknown";
    // Where others can take the lock, a method that is called under it here expects the same of them.
    const isOpen = ({ path }: Lock): boolean =>
      !owner || !isExported(owner.name) || owner.methods.has("Lock") || isExported(path.lastField?.name ?? "");
    const isOfHiddenLock = owner !== undefined && !isExported(owner.name) && owner.methods.has("Lock");
    return isOfHiddenLock || uses.some(({ locks, spawns }) => !spawns && locks.held.some(isOpen))
      ? "unknown"
      : (exposure ?? "api");
  }

  /** A literal that a method stores in another package's value, where it holds no lock. */
  function isLeftWithOthers(func: Func): boolean {
    const { parent } = func;
    const isForeignField = (user: Instr): boolean =>
      user.op === "store" &&
      user.place.kind === "field" &&
      user.place.field?.pkg.reviewed !== true &&
      !behaviours.of(user.block.func).locksAt.has(user);
    return (
      parent?.info?.receiver !== undefined &&
      func.captures.includes(parent.info.receiver) &&
      !leavesLockingToCaller(parent) &&
      parent.instrs.some(
        (instr) => instr.op === "closure" && instr.func === func && usersOf(instr).some(isForeignField),
      )
    );
  }

  /** A method value that other code is given to call, at a point where no lock is held. */
  function isHandedOut(value: Instr): boolean {
    const isUnlocked = (user: Instr): boolean => !behaviours.of(user.block.func).locksAt.get(user)?.held.length;
    const goesOut = (held: Instr): boolean =>
      usersOf(held).some((user) =>
        user.op === "box" || user.op === "convert"
          ? goesOut(user)
          : user.op === "call" &&
            behaviours.targets.of(user).length === 0 &&
            calleeName(user) !== "append" &&
            isUnlocked(user),
      );
    return value.op === "methodValue" && goesOut(value);
  }

  return [...funcs].flatMap((func) => {
    const kind = kindOf(func);
    return kind ? [{ func, kind: code.isReviewed(func) ? kind : "unknown" }] : [];
  });
}

/** An adapter wraps the rest of one request in a literal, and serves it there and then. */
const isServedOnTheSpot = ({ parent }: Func): boolean =>
  parent?.instrs.some(
    (instr) =>
      instr.op === "call" &&
      (calleeName(instr).endsWith(".ServeHTTP") ||
        (instr.callee.kind === "unknown" && instr.callee.name === "ServeHTTP")),
  ) ?? false;

const SORTING = ["Len", "Less", "Swap", "Push", "Pop"];
const DECODING = /^(?:Unmarshal(?:[A-Z]\w*)?|GobDecode|Scan)$/;

/** Packages `sort` and `heap` run these under their caller's lock, and a decoder fills a value that is still new. */
function isCalledByLibraryForCaller(func: Func, owner: NamedType | undefined): boolean {
  const name = shortName(func);
  return owner !== undefined && (DECODING.test(name) || (SORTING.includes(name) && owner.methods.has("Less")));
}

/** Only its own module can call it. */
export const isInternal = ({ info }: Func): boolean => /(?:^|\/)internal(?:\/|$)/.test(info?.pkg.path ?? "");
