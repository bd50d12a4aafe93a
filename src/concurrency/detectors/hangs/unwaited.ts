// Goroutines that are there to print something, and have yet to when `main` returns.
import {
  calleeName,
  effectOf,
  isDescribedDependency,
  isMain,
  isProgram,
  isSignal,
  mayFollow,
  searchAfter,
  startsGoroutine,
  type Code,
  type Instr,
} from "../../../flow/index.js";
import { contains } from "../../../go/index.js";
import type { Sighting } from "../../explore/hang-search.js";
import { Channel, type Frame, type Goroutine, type Run, type SyncEvent } from "../../machine/index.js";
import type { Unwaited } from "../../results/hang.js";
import type { Ending, Output } from "./ending.js";

export function unwaitedIn(run: Run, ending: Ending): Sighting<Unwaited>[] {
  const { exit, outputs } = ending;
  const main = exit?.instr.block.func;
  if (!exit || !main || !isProgram(main) || run.goroutines.some(({ status }) => status === "halted")) return [];
  const late = new Map<Instr, Sighting<Unwaited>>();
  for (const output of outputs) {
    const { spawn } = output.goroutine;
    if (output.step < exit.step || !spawn || late.has(spawn.instr) || spawn.step > exit.step) continue;
    const peers = run.goroutines.filter(({ outermost }) => outermost?.func === output.goroutine.outermost?.func);
    const earlier = outputs.filter(({ goroutine, step }) => step < exit.step && peers.includes(goroutine));
    if (mainMayHaveWaited(run, ending, spawn.step) || !isPurpose(ending, output, peers, earlier)) continue;
    const hasBegun = earlier.some(({ goroutine }) => goroutine === output.goroutine);
    const canFinish = peers.every(({ status }) => status === "finished");
    const found = { spawn: spawn.instr, output: output.instr, exit: exit.instr, hasBegun, canFinish };
    late.set(spawn.instr, { site: spawn.instr, sites: [spawn.instr], since: spawn.step, kind: "other", found });
  }
  return [...late.values()];
}

function mainMayHaveWaited({ goroutines: [main], events, program }: Run, { pauses }: Ending, since: number): boolean {
  return (
    pauses.some(({ goroutine, step }) => goroutine === main && step > since) ||
    events.some(({ goroutine, unseen, step }) => goroutine === main && unseen !== undefined && step > since) ||
    program.code.all("call").some(({ name, block }) => /^time\.(?:Tick|NewTicker)$/.test(name) && isMain(block.func))
  );
}

/** A channel that carries values, and does not only say that something has happened. */
function carriesData({ objects: [channel] }: SyncEvent): boolean {
  if (!(channel instanceof Channel) || channel.controls) return false;
  return !isSignal(channel.element);
}

function isPurpose(ending: Ending, output: Output, peers: readonly Goroutine[], earlier: readonly Output[]): boolean {
  const { goroutine: g, instr, frame, step } = output;
  const { spawn, run } = g;
  if (spawn && calleeName(spawn.instr) === "time.AfterFunc") return isLastAct(spawn.instr);
  if (!spawn || !(spawn.how === "go" || effectOf(spawn.instr).signals)) return false;
  const completed = run.events.filter(({ goroutine, waits }) => waits && peers.includes(goroutine));
  // Its result is what it is for, and `main` may want only the first.
  if (completed.some((event) => event.name === "send" && carriesData(event))) return false;
  const received = completed.filter((event) => event.name === "receive" && event.goroutine === g && event.step < step);
  // What it says when it is told to stop is a farewell.
  if (!received.every(carriesData) || run.script?.selections.some(({ goroutine }) => goroutine === g)) return false;

  if (completed.some((event) => event.name === "receive" && carriesData(event))) {
    const isFarewell = !isInLoop(instr, frame) && (earlier.length > 0 || !printsValue(instr));
    return received.length > 0 && !isFarewell;
  }
  const goesOn = g.status !== "finished" && (g.waiting?.on.kind !== "channels" || isInLoop(g.instr, g.frame));
  if (earlier.length > 0) return !goesOn && earlier.some((other) => other.instr === instr && other.goroutine !== g);
  // One that goes on for ever, or speaks only after a while, is in the background, unless `main` is there only for it.
  const isBackground = goesOn || ending.pauses.some((pause) => pause.goroutine === g && pause.step < step);
  return !isBackground || isLastAct(spawn.instr);
}

const isLastAct = (start: Instr): boolean => isMain(start.block.func) && !hasWorkAfter(start);

const isDeferred = (instr: Instr): boolean => instr.op === "call" && instr.mode === "defer";

/** A deferred call that tells a library to stop, and does not wait for its callbacks. */
const isCleanUp = (instr: Instr): boolean =>
  isDeferred(instr) &&
  isDescribedDependency(calleeName(instr)) &&
  !effectOf(instr).waits &&
  effectOf(instr).joins !== "itself";

/** Jobs and subscriptions whose library runs them in the background, where `main` sets them going and returns. */
export function unrunCallbacks(code: Code): Unwaited[] {
  const main = code.isWhole ? code.funcs.find(isMain) : undefined;
  if (!main || !isProgram(main)) return [];
  const calls = main.instrs.filter((instr) => instr.op === "call").filter(({ name }) => isDescribedDependency(name));
  return calls.flatMap((call) => {
    const { runs, runsOnceStarted, waits, routing } = effectOf(call);
    if ((runs !== "concurrently" && runs !== "in-turn") || waits || routing || call.mode !== "call") return [];
    const output = call.args
      .flatMap((arg) => code.funcBehind(arg)?.instrs ?? [])
      .find((instr) => effectOf(instr).prints === "output");
    const start = runsOnceStarted ? calls.find((other) => effectOf(other).startsConcurrency) : call;
    const exit = main.instrs.findLast(({ op }) => op === "return");
    if (!output || !start || !exit || (effectOf(start).waits && start.mode !== "go") || !mayFollow(start, exit))
      return [];
    return hasWorkAfter(start, isCleanUp) || main.instrs.some((instr) => isDeferred(instr) && !isCleanUp(instr))
      ? []
      : [{ spawn: start, output, exit, hasBegun: false, canFinish: false }];
  });
}

const isInLoop = (instr: Instr | undefined, frame: Frame | undefined): boolean =>
  instr?.block.loop !== undefined || (frame?.caller !== undefined && isInLoop(frame.call, frame.caller));

const printsValue = (print: Instr): boolean =>
  print.op === "call" &&
  print.args.some((arg) => {
    const value = arg.op === "box" ? arg.value : arg;
    return (
      value.op !== "constant" &&
      !(value.op === "load" && value.place.kind === "variable" && value.place.variable.role === "param")
    );
  });

const isStarting = ({ block, node }: Instr): boolean =>
  block.instrs.some((other) => startsGoroutine(other) && contains(other.node, node));

function hasWorkAfter(instr: Instr, isIdle: (next: Instr) => boolean = () => false): boolean {
  const isWork = (next: Instr): boolean => {
    if (next.op === "enterLoop")
      return !next.block.func.instrs.some((other) => other.block.loop === next.loop && startsGoroutine(other));
    if (next.op !== "call") return next.op === "receive" || next.op === "select";
    const { prints, pure, synchronizes, waits } = effectOf(next);
    return (
      !startsGoroutine(next) &&
      !prints &&
      !pure &&
      (!synchronizes || waits === true) &&
      !/^(?:print|println|close)$/.test(next.name)
    );
  };
  // The arguments of another `go` are no work.
  return (
    searchAfter(instr, (next) => (isWork(next) && !isStarting(next) && !isIdle(next) ? "found" : undefined)) !==
    undefined
  );
}
