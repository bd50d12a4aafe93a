import { coreType, familyOf, type Constant, type Variable } from "../../go/index.js";
import type { Instr, InstrOf } from "../ir/ir.js";
import { decide, testsLoop } from "./branches.js";
import { beginCall, enter, leave } from "./calls.js";
import { boundMethod, dispatch, functionOf } from "./callees.js";
import { panic, runDeferred } from "./unwinding.js";
import { Cell } from "./cell.js";
import { channelOf, select, type Arm } from "./channel-operations.js";
import { happensBefore } from "./clock.js";
import { composite, lookup, mapStore, reslice } from "./containers.js";
import { assertType, box, convert } from "./conversions.js";
import { accessBy, eachOverlapping, read, write } from "./detector.js";
import { Frame, isTask, TaskFrame, type Goroutine, type Task } from "./goroutine.js";
import {
  abridgeComputation,
  isComputing,
  continueCounting,
  counterTest,
  enterLoop,
  mustTakeTurn,
  stateOf,
  takeTurn,
} from "./loops.js";
import { STEPS_PER_RUN } from "./limits.js";
import { locate, variableCell } from "./places.js";
import { endRange, nextOf, startRange } from "./ranges.js";
import { makeUpForSends, makeUpForWaits } from "./skipped-iterations.js";
import { assume, calculate, not, resolve } from "./unknowns.js";
import { escape, unseenGap } from "./unseen.js";
import { Closure, Native, partOf, Tuple, Unknown, unknownOf, zeroOf, type Value } from "./values.js";

/** Does a goroutine's next piece of work. False when it has ended, is waiting, or lets another go first. */
export function step(g: Goroutine): boolean {
  const top = g.stack[g.stack.length - 1];
  if (!top && g.status === "live") g.status = "finished";
  if (!top || g.status !== "live") return false;
  g.run.steps++;
  if (top instanceof TaskFrame) return resume(g, top);
  executeFrame(g, top);
  return true;
}

function executeFrame(g: Goroutine, top: Frame): void {
  g.frame = top;
  if (g.answer !== undefined) {
    const waiting = top.block?.instrs[top.next - 1];
    if (waiting) top.values[waiting.id] = g.answer;
    g.answer = undefined;
  }
  // Until something else comes on top of it.
  for (let instr = top.block?.instrs[top.next]; instr; instr = top.block?.instrs[top.next]) {
    g.instr = instr;
    g.run.steps++;
    top.next++;
    const result = execute(g, top, instr);
    if (isTask(result)) g.stack.push(new TaskFrame(result, top, instr));
    else if (result !== undefined) top.values[instr.id] = result;
    if (
      g.stack[g.stack.length - 1] !== top ||
      g.answer !== undefined ||
      g.status !== "live" ||
      g.run.steps > STEPS_PER_RUN
    )
      break;
  }
}

function resume(g: Goroutine, top: TaskFrame): boolean {
  [g.frame, g.instr] = [top.frame, top.instr];
  const answer = g.answer ?? null;
  g.answer = undefined;
  const next = top.task.next(answer);
  // A task that panicked or switched stacks is no longer on top, and its result goes nowhere.
  if (next.done) {
    if (g.stack.at(-1) === top) {
      g.stack.pop();
      g.answer = next.value;
    }
    return true;
  }
  const request = next.value;
  if (request.kind === "call") enter(g, request.callee, request.args);
  else if (request.kind === "wait") g.waiting = request;
  return request.kind === "call" || request.kind === "nested";
}

function constantOf(value: Constant | undefined, instr: Instr): Value {
  if (typeof value !== "bigint") return value ?? new Unknown(instr.type);
  return Number.isSafeInteger(Number(value)) ? Number(value) : new Unknown(instr.type);
}

/** The instruction's value, a task that will compute it, or nothing. */
function execute(g: Goroutine, frame: Frame, instr: Instr): Value | Task | undefined {
  switch (instr.op) {
    case "load": {
      const { place } = instr;
      if (place.kind === "field" && place.base.kind === "temporary")
        return partOf(resolve(frame.valueOf(place.base.value)), place.name, place.type);
      const cell = locate(g, frame, place);
      return cell && read(g, cell);
    }
    case "constant":
      return constantOf(instr.value, instr);
    case "store": {
      const cell = locate(g, frame, instr.place);
      if (cell) write(g, cell, frame.valueOf(instr.value));
      return undefined;
    }
    case "address":
      return locate(g, frame, instr.place);
    case "declare":
      declare(
        g,
        frame,
        instr.variable,
        frame.valueOf(instr.value),
        instr.variable.role === "range" &&
          instr.block.loop !== undefined &&
          stateOf(g, frame, instr.block.loop).count > 1,
      );
      return undefined;
    case "renew":
      if (g.run.survey.isShared(instr.variable))
        declare(g, frame, instr.variable, read(g, variableCell(g, frame, instr.variable)), true);
      return undefined;
    case "argument": {
      const passed = instr.index < 0 ? frame.receiver : frame.args[instr.index];
      return passed === undefined ? unknownOf(instr.type) : passed;
    }
    case "binary":
      return binary(g, frame, instr);
    case "unary": {
      const operand = frame.valueOf(instr.operand);
      return instr.operator === "!"
        ? not(operand)
        : instr.operator === "+"
          ? operand
          : calculate("-", instr.operator === "-" ? 0 : -1, operand, instr.type);
    }
    case "call":
      return beginCall(g, frame, instr);
    case "branch":
      return branch(g, frame, instr);
    case "jump":
      [frame.block, frame.next] = [instr.block.successors[0], 0];
      return undefined;
    case "return":
      leave(
        g,
        frame,
        instr.values.length === 1 && instr.values[0]
          ? frame.valueOf(instr.values[0])
          : new Tuple(instr.values.map((value) => frame.valueOf(value))),
      );
      return undefined;
    case "extract": {
      const tuple = frame.valueOf(instr.tuple);
      const part = tuple instanceof Tuple ? tuple.values[instr.index] : undefined;
      return part === undefined ? unknownOf(instr.type) : part;
    }
    case "zero":
      return zeroOf(instr.type);
    case "allocate":
      return new Cell(instr.value.type, frame.valueOf(instr.value), instr);
    case "composite":
      return composite(frame, instr);
    case "box":
      return box(frame.valueOf(instr.value), instr.value.type);
    case "convert":
      return convert(g, frame.valueOf(instr.value), instr.value.type, instr.type);
    case "assert":
      return assertType(g, frame.valueOf(instr.value), instr);
    case "lookup":
      return lookup(g, frame.valueOf(instr.map), frame.valueOf(instr.key), instr);
    case "mapStore":
      mapStore(g, frame.valueOf(instr.map), instr.map.type, frame.valueOf(instr.key), frame.valueOf(instr.value));
      return undefined;
    case "slice":
      return reslice(g, frame, instr);
    case "closure":
      return new Closure(
        instr.func,
        new Map(instr.func.captures.map((variable) => [variable, variableCell(g, frame, variable)])),
        undefined,
      );
    case "function":
    case "methodValue":
    case "methodExpression":
      return functionValue(g, frame, instr);
    case "send":
    case "receive":
    case "select":
      return communicate(g, frame, instr);
    case "runDefers":
      return frame.deferred?.length ? runDeferred(g, frame) : undefined;
    case "enterLoop":
      enterLoop(g, frame, instr.loop);
      return undefined;
    case "iterate": {
      const state = stateOf(g, frame, instr.loop);
      state.count++;
      const { node } = instr.loop;
      const counts =
        node.kind === "range"
          ? !["chan", "func"].includes(coreType(g.run.survey.code.program.typeOf(node.operand)).kind)
          : counterTest(instr.loop);
      if (counts)
        return state.isCut && state.count === state.trips && g.contacts > state.contacts
          ? makeUpForSends(g, state)
          : undefined;
      if (!isComputing(g, instr.loop, state))
        return mustTakeTurn(g, state) ? takeTurn(g, frame, instr.loop, state) : undefined;
      abridgeComputation(g, frame, instr.loop, state);
      return undefined;
    }
    case "range":
      return startRange(frame, instr);
    case "next":
      return nextOf(g, frame, instr);
    case "endRange":
      return endRange(g, frame, instr);
    case "unknown":
      return unknown(g, frame, instr);
    case "gap":
      unseenGap(g, [...frame.cells.values(), ...(frame.captured?.values() ?? [])]);
      return new Unknown(instr.type);
    case "unreachable":
      g.status = "halted";
      return undefined;
  }
}

function declare(g: Goroutine, frame: Frame, variable: Variable, value: Value, isNextIteration: boolean): void {
  const old = isNextIteration ? frame.cells.get(variable) : undefined;
  if (old && !old.isPrivate) {
    const overwrite = (old.retired = accessBy(g, old, "write"));
    eachOverlapping(old, undefined, (access) => {
      if (access.goroutine !== g && !happensBefore(access, g.clock))
        g.run.captures.push({ earlier: overwrite, later: access });
    });
  }
  const cell = new Cell(variable.type, value, variable);
  cell.isPrivate = !g.run.survey.isShared(variable);
  frame.cells.set(variable, cell);
}

function binary(g: Goroutine, frame: Frame, instr: InstrOf<"binary">): Value | undefined {
  const right = resolve(frame.valueOf(instr.right));
  if (right !== 0 || (instr.operator !== "/" && instr.operator !== "%") || familyOf(instr.type) !== "int") {
    return calculate(instr.operator, frame.valueOf(instr.left), right, instr.type);
  }
  panic(g);
  return undefined;
}

function branch(g: Goroutine, frame: Frame, instr: InstrOf<"branch">): Task | undefined {
  const condition = resolve(frame.valueOf(instr.condition));
  const { loop, successors } = instr.block;
  const isKnown = typeof condition === "boolean";
  let holds = isKnown ? condition : decide(g, frame, instr);
  if (condition instanceof Unknown) assume(condition, holds);
  const counting = loop?.head === instr.block && holds && isKnown ? counterTest(loop) : undefined;
  if (loop && counting) holds = continueCounting(g, frame, loop, counting);
  const target = successors[holds ? 0 : 1];
  [frame.block, frame.next] = [target, 0];
  if (!loop || target !== loop.exit || !testsLoop(instr, loop)) return undefined;
  g.isIdling = false;
  const state = stateOf(g, frame, loop);
  g.run.isAbridged ||= state.isCut;
  g.run.choices.coverage.hasCutLoop ||= state.isCut
    ? g.run.goroutines.length > 1
    : (state.isGuessed || !isKnown) && g.contacts > state.contacts;
  return (state.isCut || state.isGuessed || !isKnown) && g.run.events.length > state.firstEvent
    ? makeUpForWaits(g, state)
    : undefined;
}

function functionValue(
  g: Goroutine,
  frame: Frame,
  instr: InstrOf<"function" | "methodValue" | "methodExpression">,
): Value | undefined {
  if (instr.op === "function") return functionOf(g, instr.func);
  if (instr.op === "methodValue") {
    const receiver = frame.valueOf(instr.receiver);
    if (!instr.dynamic) return boundMethod(g, instr.method, receiver);
    return new Native(
      function* (caller, args) {
        const callee = dispatch(caller, receiver, instr.receiver.type, instr.method);
        return callee === undefined ? null : yield { kind: "call", callee, args };
      },
      [receiver],
    );
  }
  return new Native(function* (caller, [receiver = null, ...args]) {
    const callee = dispatch(caller, box(receiver, instr.receiverType), instr.receiverType, instr.method);
    return callee === undefined ? null : yield { kind: "call", callee, args };
  });
}

function* communicate(g: Goroutine, frame: Frame, instr: InstrOf<"send" | "receive" | "select">): Task {
  const arm = (channel: Instr, sent: Instr | undefined): Arm => ({
    channel: channelOf(frame.valueOf(channel), channel.type),
    sent: sent && frame.valueOf(sent),
  });
  const arms =
    instr.op === "select"
      ? instr.arms.map(({ channel, sent }) => arm(channel, sent))
      : [arm(instr.channel, instr.op === "send" ? instr.value : undefined)];
  const selected = yield* select(g, arms, instr.op === "select" && instr.hasDefault);
  if (!selected) return panic(g);
  if (instr.op === "select") return new Tuple([selected.arm, selected.value, selected.ok]);
  return instr.op === "receive" && instr.commaOk ? new Tuple([selected.value, selected.ok]) : selected.value;
}

function unknown(g: Goroutine, frame: Frame, instr: InstrOf<"unknown">): Value {
  const [text, index] = instr.operands.map((operand) => resolve(frame.valueOf(operand)));
  if (typeof text === "string" && typeof index === "number" && /^[\0-\x7f]*$/.test(text) && index < text.length)
    return text.charCodeAt(index);
  for (const operand of instr.operands) escape(g, frame.valueOf(operand));
  return unknownOf(instr.type);
}
