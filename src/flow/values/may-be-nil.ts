import { ERROR, familyOf, type Field, type Variable } from "../../go/index.js";
import { argumentFor, type CallGraph } from "../code/calls.js";
import { groupBy, type Code } from "../code/code.js";
import { alwaysRuns, guardOnEdge, guardsOf, nilTest, type Guard } from "../code/control.js";
import { calleeName } from "../code/library-calls.js";
import { loadedVariable } from "../code/paths.js";
import type { CallInstr, Instr, InstrOf } from "../ir/ir.js";
import { operandsOf, usersOf } from "../ir/operands.js";
import { solve } from "../solvers/dataflow.js";

/** The `nil`, zero value or missing map entry that the code visibly lets reach `start`, with no check on the way. */
export function nilSourceOf(code: Code, calls: CallGraph, start: Instr): Instr | undefined {
  const values = new Set([start]);
  for (const value of values) {
    if (value.op === "zero" || (value.op === "lookup" && !value.commaOk && !isKnownEntry(code, value))) return value;
    const field = value.op === "load" && value.place.kind === "field" ? value.place.field : undefined;
    const literal = field && guardsOf(value).length === 0 ? literalWithout(code, field) : undefined;
    if (literal) return literal;
    for (const source of sourcesOf(code, calls, value)) values.add(source);
  }
  return undefined;
}

/** A constant key that the map's literal has, or that the same function stores. */
function isKnownEntry(code: Code, { map, key }: InstrOf<"lookup">): boolean {
  const made = code.resolve(map);
  const isSame = (other: unknown): boolean =>
    typeof other === "object" &&
    other !== null &&
    "value" in other &&
    key.op === "constant" &&
    other.value === key.value;
  const isStored = (instr: Instr): boolean =>
    instr.op === "mapStore" && isSame(instr.key) && code.resolve(instr.map) === made;
  return (
    (made.op === "composite" && made.entries.some((entry) => isSame(entry.key))) || map.block.func.instrs.some(isStored)
  );
}

function sourcesOf(code: Code, calls: CallGraph, value: Instr): Instr[] {
  if (value.op === "convert") return [value.value];
  const source = value.op === "extract" ? value.tuple : value;
  if (source.op === "call") return nilableResults(code, source, value.op === "extract" ? value.index : 0);
  const variable = loadedVariable(value);
  if (!variable) return [];
  if (variable.owner && variable.owner !== value.block.func.node)
    return guardsOf(value).length === 0 ? unsetCapture(code, variable) : [];
  return uncheckedDefinitions(code, variable, value).flatMap((definition) => {
    if (definition.op !== "argument") return [definition];
    const { func } = definition.block;
    return (variable.role === "param" ? calls.callersOf(func) : [])
      .flatMap((call) => argumentFor(call, func, variable) ?? [])
      .map((argument) => code.resolve(argument))
      .filter(({ op }) => op === "zero");
  });
}

/** A variable of the enclosing function that starts nil, and that only some of that function's paths set. */
function unsetCapture(code: Code, variable: Variable): Instr[] {
  const [declare, ...changes] = code.mentionsOf(variable).filter(({ op }) => op !== "load");
  const isSometimes = (change: Instr): boolean =>
    change.op === "store" &&
    change.block.func === declare?.block.func &&
    !alwaysRuns(change) &&
    declare.block.func.instrs.some(({ op }) => op === "runDefers");
  return declare?.op === "declare" && declare.value.op === "zero" && changes.every(isSometimes) ? [declare.value] : [];
}

/** A literal that leaves out a field which nothing sets afterwards. */
function literalWithout(code: Code, field: Field): Instr | undefined {
  if (!code.seesAllUsesOf(field.decl) || code.accessesOf(field).some(({ op }) => op !== "load")) return undefined;
  return code.literalsWith(field).find(({ entries }) => !entries.some(({ key }) => key === field.name));
}

function nilableResults(code: Code, call: CallInstr, at: number): Instr[] {
  return (code.targetOf(call)?.instrs ?? []).flatMap((instr) => {
    if (instr.op !== "return" || !instr.values[at]) return [];
    // A nil beside an error or `false` is one that the caller is told about.
    const isSignalled = instr.values.some(
      (other, index) =>
        index > at &&
        other.op !== "zero" &&
        (other.type.kind === "unknown" || other.type === ERROR || familyOf(other.type) === "bool"),
    );
    // It returns nil only when it is given nil, and this caller has ruled that out.
    const isGivenValue = guardsOf(instr).some((guard) => {
      const param = nilTest(guard)?.isNil ? loadedVariable(nilTest(guard)?.value) : undefined;
      if (param?.role !== "param") return false;
      const argument = argumentFor(call, instr.block.func, param);
      return (
        (argument && isNeverNil(code, argument)) === true || guardsOf(call).some((own) => nilTest(own)?.isNil === false)
      );
    });
    // The caller has tested the very field that decides whether it returns nil.
    const tested = guardsOf(call).flatMap(({ condition }) => fieldsIn(condition));
    const isRuledOut = guardsOf(instr).some(({ condition }) =>
      fieldsIn(condition).some((field) => tested.includes(field)),
    );
    return isSignalled || isRuledOut || isGivenValue ? [] : [instr.values[at]];
  });
}

function isNeverNil(code: Code, written: Instr): boolean {
  const value = code.resolve(written);
  const global = loadedVariable(value);
  return (
    ["box", "allocate", "address", "composite"].includes(value.op) ||
    ["errors.New", "fmt.Errorf"].includes(calleeName(value)) ||
    // A package's error values are set once, where they are declared.
    (value.type === ERROR && global !== undefined && !global.owner)
  );
}

const fieldsIn = (value: Instr): Field[] =>
  value.op === "load" && value.place.kind === "field" && value.place.field
    ? [value.place.field]
    : operandsOf(value).flatMap(fieldsIn);

/** The values that reach a load along a path on which nothing shows the variable to be set. */
function uncheckedDefinitions(code: Code, variable: Variable, load: Instr): readonly Instr[] {
  const mentions = code.mentionsOf(variable);
  const { func } = load.block;
  if (
    variable.owner !== func.node ||
    mentions.some((mention) => mention.op === "address" || (mention.op === "store" && mention.block.func !== func))
  )
    return [];
  const events = groupBy(
    [...mentions.filter((mention) => mention.op !== "load" || isDereferenced(mention)), ...code.all("gap")]
      .filter(({ block }) => block.func === func)
      .sort((a, b) => a.id - b.id),
    ({ block }) => block,
  );
  const after = (last: Instr | undefined, before: readonly Instr[]): readonly Instr[] =>
    !last ? before : last.op === "declare" || last.op === "store" ? [last.value] : [];
  const reaching = solve<readonly Instr[]>(func, {
    start: [],
    transfer: (block, before) => after(events.get(block)?.at(-1), before),
    alongEdge: (from, to, state) => {
      const guard = state.length > 0 ? guardOnEdge(from, to) : undefined;
      return guard && (showsSet(guard, variable) || contradicts(guard, guardsOf(load))) ? [] : state;
    },
    join: (known, added) =>
      added.every((value) => known.includes(value)) ? known : [...new Set([...known, ...added])],
  });
  const values = after(
    events.get(load.block)?.findLast(({ id }) => id < load.id),
    reaching.get(load.block) ?? [],
  );
  // With a flag that is set beside the variable and tested before its use, the nil path may not be a real one.
  const isFlagged = guardsOf(load).some(({ condition }) => loadedVariable(condition)?.role === "local");
  return isFlagged && values.length > 1 ? [] : values;
}

/** Had it been nil, the program would have stopped here. */
const isDereferenced = (load: Instr): boolean =>
  usersOf(load).some((user) => "place" in user && !(user.op === "store" && user.value === load));

function showsSet(guard: Guard, variable: Variable): boolean {
  const test = nilTest(guard);
  if (test) return loadedVariable(test.value) === variable && !test.isNil;
  const mentions = (value: Instr): boolean =>
    loadedVariable(value) === variable || (value.op !== "load" && operandsOf(value).some(mentions));
  return mentions(guard.condition);
}

/** A path that finds a local set does not come to where the same local is known to be nil, and the other way round. */
function contradicts(guard: Guard, later: readonly Guard[]): boolean {
  const test = nilTest(guard);
  const variable = loadedVariable(test?.value);
  return (
    variable?.role === "local" &&
    later.some((other) => loadedVariable(nilTest(other)?.value) === variable && nilTest(other)?.isNil !== test?.isNil)
  );
}
