import { isDependency, isExported, type Variable } from "../../go/index.js";
import { MAX_IMPORTED_DEPTH } from "../../limits.js";
import { once } from "../../remember.js";
import type { CallInstr, Func, Instr } from "../ir/ir.js";
import { usersOf } from "../ir/operands.js";
import { append, outermost, shortName, withClosures, type Code } from "./code.js";

const FUNCTION_VALUES = ["function", "methodValue", "closure", "methodExpression"] as const;

/**
 * Who calls whom, as far as the code itself says. An imported function's callers are looked for in the code under
 * review and in its own package.
 */
export class CallGraph {
  private readonly callers = new Map<Func, CallInstr[]>();
  private readonly references = new Map<Func, Instr[]>();
  private readonly dynamicCalls = new Map<string, CallInstr[]>();
  private readonly methods = new Map<string, Func[]>();
  private readonly searched = new Set<Func>();

  constructor(private readonly code: Code) {
    for (const func of code.funcs) if (func.info?.receiver) append(this.methods, shortName(func), func);
    for (const call of code.all("call")) {
      const target = code.targetOf(call);
      if (target) append(this.callers, target, call);
      else if (call.callee.kind === "interface") append(this.dynamicCalls, call.callee.method.name, call);
      else if (call.callee.kind === "unknown" && call.receiver) append(this.dynamicCalls, call.callee.name, call);
    }
    for (const value of FUNCTION_VALUES.flatMap((op): readonly Instr[] => code.all(op))) {
      const func = this.referencedBy(value);
      if (func) append(this.references, func, value);
    }
  }

  callersOf(func: Func): readonly CallInstr[] {
    this.searchOwnPackage(func);
    return this.callers.get(func) ?? [];
  }

  /** Where the function is used as a value that we do not follow to its calls. */
  referencesTo(func: Func): readonly Instr[] {
    this.searchOwnPackage(func);
    return this.references.get(func) ?? [];
  }

  /** Calls through an interface, or on an unknown type, that have this method's name. */
  possibleCallersOf(func: Func): readonly CallInstr[] {
    return (func.info?.receiver && this.dynamicCalls.get(shortName(func))) ?? [];
  }

  /** The imported functions that the code under review reaches within a few calls, each with the calls that lead there. */
  readonly importedCallees = once((): ReadonlyMap<Func, readonly Instr[]> => {
    const reached = new Map<Func, Instr[]>();
    let uses: readonly Instr[] = this.code.program.imported.size > 0 ? this.code.all("call") : [];
    for (let depth = 0; depth < MAX_IMPORTED_DEPTH; depth++) {
      const fresh: Func[] = [];
      for (const use of uses) {
        const target = use.op === "call" ? this.code.targetOf(use) : undefined;
        if (!target || target.parent || this.code.isReviewed(target)) continue;
        if (!reached.has(target)) fresh.push(target);
        append(reached, target, use);
      }
      uses = fresh.flatMap(withClosures).flatMap(({ instrs }) => instrs);
    }
    return reached;
  });

  methodsNamed(name: string): readonly Func[] {
    return this.methods.get(name) ?? [];
  }

  /** Whether `callersOf` lists every call there can be. */
  knowsAllCallersOf(func: Func): boolean {
    const isHidden =
      func.parent !== undefined ||
      (this.code.seesAllUsesOf(func) &&
        !(func.info?.receiver && isExported(shortName(func)) && this.callersOf(func).length === 0));
    return isHidden && this.referencesTo(func).length === 0 && this.possibleCallersOf(func).length === 0;
  }

  /** Whether a function value is called where it is made, directly or through a local, and goes nowhere else. */
  isOnlyCalled(value: Instr): boolean {
    return usersOf(value).every((user) => {
      if (user.op === "call")
        return user.callee.kind === "value" && user.callee.value === value && !user.args.includes(value);
      if (user.op !== "declare" || this.code.soleValueOf(user.variable) !== value) return false;
      return this.code.mentionsOf(user.variable).every((mention) => mention === user || this.isOnlyCalled(mention));
    });
  }

  private referencedBy(value: Instr): Func | undefined {
    const func = value.op === "methodExpression" ? this.code.funcOf(value.method.decl) : this.code.funcBehind(value);
    return func && !this.isOnlyCalled(value) ? func : undefined;
  }

  private searchOwnPackage(func: Func): void {
    const pkg = this.code.importedPackageOf(func.node);
    if (!pkg || this.searched.has(func)) return;
    this.searched.add(func);
    const users = func.parent ? withClosures(outermost(func)) : this.code.funcsOf(pkg, shortName(func) || func.name);
    for (const instr of users.flatMap(({ instrs }) => instrs)) {
      if (instr.op === "call" && this.mayCall(instr, func) && this.code.targetOf(instr) === func)
        append(this.callers, func, instr);
      else if (mayStandFor(instr, func) && this.referencedBy(instr) === func) append(this.references, func, instr);
    }
  }

  /** Rules most calls out by name, since asking for a target reads its code. */
  private mayCall({ callee }: CallInstr, func: Func): boolean {
    const name = callee.kind === "function" ? callee.func.name : callee.kind === "method" ? callee.method.name : "";
    return callee.kind === "value" || name === shortName(func);
  }
}

/** Rules most function values out by name too. */
function mayStandFor(value: Instr, func: Func): boolean {
  if (value.op === "closure") return value.func === func;
  if (value.op === "function") return value.func.name === shortName(func);
  return (value.op === "methodValue" || value.op === "methodExpression") && value.method.name === shortName(func);
}

/** Whether a call goes into another module's package, of which only the declarations are known. */
export const callsDependency = ({ callee }: CallInstr): boolean =>
  callee.kind === "function" ? isDependency(callee.func.pkg) : "method" in callee && isDependency(callee.method.pkg);

/** What a call passes for one of its target's parameters or its receiver. Nothing for collected variadic arguments. */
export function argumentFor(call: CallInstr, target: Func, variable: Variable): Instr | undefined {
  if (variable === target.info?.receiver) return call.receiver;
  const at = target.info?.params.indexOf(variable) ?? -1;
  return at < 0 || isCollected(call, target, at) ? undefined : call.args[at];
}

/** The receiver or parameters of `target` that get `value` in this call. Undefined where it goes into a variadic slice. */
export function parametersFor(call: CallInstr, target: Func, value: Instr): (Variable | undefined)[] {
  const params = call.args.flatMap((arg, at) =>
    arg === value ? [isCollected(call, target, at) ? undefined : target.info?.params[at]] : [],
  );
  return call.receiver === value ? [target.info?.receiver, ...params] : params;
}

const isCollected = (call: CallInstr, { info }: Func, at: number): boolean =>
  info !== undefined && info.signature.variadic && !call.spread && at >= info.params.length - 1;
