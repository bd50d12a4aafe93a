// Where the search for hangs starts.
import {
  anyBelow,
  effectOf,
  inTestFile,
  isMain,
  shortName,
  startsGoroutine,
  type CallGraph,
  type Func,
  type Instr,
} from "../../flow/index.js";
import { coreType, isExported } from "../../go/index.js";
import { oncePer } from "../../remember.js";
import type { StaticFacts } from "../machine/index.js";
import { clientsOf, makesChannel, type Client } from "./clients.js";
import { isOwn, mayHoldLockForLong } from "./critical-sections.js";
import type { Entry } from "./entry-points.js";

/**
 * Who decides the values that the machine does not know. Anyone may call an `open` function with anything. An `inner`
 * one has callers that may keep to some values, and a test has just one set of them.
 */
export type Role = "main" | "open" | "inner" | "test";

export interface HangEntry extends Entry {
  role: Role;
  /** Runs instead of `func`, which is one of the methods that it calls. */
  client?: Client;
}

/** A wait on what came from outside proves nothing, so a function must have something of its own to wait on. */
const makesWait = (instr: Instr): boolean =>
  makesChannel(instr) ||
  startsGoroutine(instr) ||
  effectOf(instr).sharesCall === true ||
  /^(?:sync\.NewCond|sync\.WaitGroup\.Add|io\.Pipe)$/.test(instr.op === "call" ? instr.name : "");

/** The body of such a loop runs under whatever lock the iterator holds. */
const usesIterator = (instr: Instr): boolean => instr.op === "range" && coreType(instr.operand.type).kind === "func";

const isTest = (func: Func): boolean =>
  inTestFile(func) && !func.info?.receiver && /^(?:Test|Example)/.test(shortName(func));

/** The most promising first. */
export function* hangEntries(program: StaticFacts, calls: CallGraph): Iterable<HangEntry> {
  const { code } = program;
  const calleesOf = oncePer(({ instrs }: Func): Func[] =>
    instrs.flatMap((instr) => {
      const target =
        instr.op === "closure" ? instr.func : instr.op === "call" && isOwn(instr) ? code.targetOf(instr) : undefined;
      return target ?? [];
    }),
  );
  const leadsToWait = anyBelow<Func>(calleesOf, ({ instrs }) =>
    instrs.some((instr) => makesWait(instr) || (usesIterator(instr) && mayHoldLockForLong(code))),
  );
  const startsOwnWork = ({ instrs }: Func): boolean =>
    instrs.some(startsGoroutine) &&
    instrs.some(
      (instr) =>
        makesChannel(instr) ||
        effectOf(instr).waits === true ||
        /^(?:time\.New|context\.With|io\.Pipe$)/.test(instr.op === "call" ? instr.name : ""),
    );
  /** The function that it gives to a `Once` may call it again. */
  const reentersOnce = (func: Func): boolean =>
    func.instrs.some((instr) => {
      const body =
        instr.op === "call" && instr.name === "sync.Once.Do" && instr.args[0] && code.funcBehind(instr.args[0]);
      const reached = new Set(body ? [body] : []);
      for (const each of reached) for (const callee of calleesOf(each)) reached.add(callee);
      return reached.has(func);
    });
  const isCalled = (func: Func): boolean =>
    calls.callersOf(func).some(({ block }) => !inTestFile(block.func) && block.func !== func);
  const roleOf = (func: Func): Role =>
    isCalled(func) && (code.isWhole || !isExported(shortName(func))) ? "inner" : "open";

  const funcs = code.funcs.filter((func) => func.info && !inTestFile(func) && !isMain(func));
  const own = funcs.filter((func) => (startsOwnWork(func) || reentersOnce(func)) && !(func.parent && isCalled(func)));
  const outer = funcs.filter((func) => !func.parent && !isCalled(func) && leadsToWait(func));
  for (const func of code.funcs)
    if (isMain(func) && (program.synchronizes(func) || program.canSpawn(func) || leadsToWait(func)))
      yield { func, as: "call", role: "main" };
  // A literal comes last, since the function around it may show what it has captured.
  const literals = own.filter(({ parent }) => parent);
  for (const func of new Set([...own.filter(({ parent }) => !parent), ...outer, ...literals]))
    yield { func, as: "call", role: roleOf(func) };
  for (const client of clientsOf(code))
    for (const { method } of client.operations.slice(0, 1)) yield { func: method, as: "call", role: "open", client };
  for (const func of code.funcs)
    if (isTest(func) && (leadsToWait(func) || program.canSpawn(func))) yield { func, as: "call", role: "test" };
}
