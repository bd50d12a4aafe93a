// How `main` or a test came to its end, and what the other goroutines still had to do.
import {
  effectOf,
  isMain,
  isProgram,
  outermost,
  searchAfter,
  shortName,
  variableIn,
  type Instr,
} from "../../../flow/index.js";
import { ERROR, familyOf, libraryName, pointee } from "../../../go/index.js";
import type { AdHocSyncKind, Frame, Goroutine, Observer, Run } from "../../machine/index.js";
import { Reach } from "./reach.js";
import { objectsOf, stuckIn } from "./stuck.js";

export interface Output {
  goroutine: Goroutine;
  instr: Instr;
  frame: Frame | undefined;
  step: number;
}

/** A goroutine let time pass, or waited for the outside world. */
interface Pause {
  goroutine: Goroutine;
  step: number;
  /** It was waiting for something else, and gave up. */
  isTimeout: boolean;
}

export class Ending implements Observer {
  /** The frames of `main`, of a test and of its subtests, once they have returned. */
  private readonly frames: Frame[] = [];
  /** Those of the functions that did the rest of the work of `main`. */
  private readonly lastCalls: Frame[] = [];
  /** The `return` of the entry point. */
  exit: { instr: Instr; step: number } | undefined = undefined;
  readonly outputs: Output[] = [];
  readonly pauses: Pause[] = [];

  constructor(
    /** The entry point is `main` or a test, so its return is the end of all. */
    private readonly isFinal: boolean,
  ) {}

  onReturn(g: Goroutine, frame: Frame): void {
    if (!this.isFinal || frame.isInitializer) return;
    // What a test drops in one of its own literals, it drops for the little time that is left.
    if (g.run.isTest && frame.func.parent && outermost(frame.func) === g.run.goroutines[0]?.outermost?.func)
      this.frames.push(frame);
    if (g.spawn && g.spawn.how !== "subtest") return;
    if (!frame.caller && !g.spawn && shortName(frame.func) !== "init")
      this.exit = { instr: g.instr, step: g.run.steps };
    if (!frame.caller) this.frames.push(frame);
    else if (g.run.goroutines.length > 1 && isRestOfMain(frame)) this.lastCalls.push(frame);
  }

  onOutput(g: Goroutine): void {
    this.outputs.push({ goroutine: g, instr: g.instr, frame: g.frame, step: g.run.steps });
  }

  onInput(g: Goroutine): void {
    this.pauses.push({ goroutine: g, step: g.run.steps, isTimeout: false });
  }

  onAdHocSync(g: Goroutine, kind: AdHocSyncKind): void {
    if (kind === "sleep" || kind === "timeout")
      this.pauses.push({ goroutine: g, step: g.run.steps, isTimeout: kind === "timeout" });
  }

  /** Of the stuck goroutines, those that wait on something which was no longer in use when the end came. */
  leakedIn(run: Run, stuck: ReadonlySet<Goroutine>): ReadonlySet<Goroutine> {
    if (this.frames.length === 0) return stuck;
    const lastStart = run.goroutines.findLast(({ spawn }) => spawn && !spawn.parent.spawn)?.spawn?.step ?? 0;
    const lingers = this.pauses.some(
      ({ goroutine, step, isTimeout }) => !goroutine.spawn && !isTimeout && step > lastStart,
    );
    const frames = lingers ? this.frames : [...this.frames, ...this.lastCalls];
    const reach = new Reach().add(run.globals.values());
    for (const frame of frames) reach.addFrame(frame);
    // A program that goes straight to its end takes with it all that `main` itself started.
    const isAboutToEnd = ({ spawn }: Goroutine): boolean => !lingers && frames.some((frame) => frame === spawn?.frame);
    const leaked = [...stuckIn(run, reach)].filter((g) => !isAboutToEnd(g));
    return new Set([...leaked, ...[...stuck].filter(isPassedOverByFragment)]);
  }
}

/** Statements that use names from around them are cut from some function, and their `select` has given up on this sender. */
function isPassedOverByFragment({ run, waiting, instr }: Goroutine): boolean {
  const func = run.goroutines[0]?.outermost?.func;
  if (!func || !isMain(func) || isProgram(func) || instr.op !== "send") return false;
  const [channel] = objectsOf(waiting?.on);
  const last = run.script?.selections.findLast(({ arms }) => arms.some((arm) => arm.channel === channel));
  return (
    func.instrs.some((each) => "place" in each && variableIn(each.place)?.role === "undeclared") &&
    last?.instr.block.func === func &&
    !last.instr.block.loop &&
    last.arms[last.taken]?.channel !== channel
  );
}

/** A function such as `run`, which `main` calls to do all of its work, and which nothing else could use. */
function isRestOfMain({ func, caller, call }: Frame): boolean {
  if (!caller || !call || call.block.loop || !(caller.caller ? isRestOfMain(caller) : isMain(caller.func)))
    return false;
  const { params = [], results = [] } = func.info?.signature ?? {};
  const doesMore = (instr: Instr): boolean => instr.op === "call" && !effectOf(instr).ends && !effectOf(instr).prints;
  return (
    params.every((type) => libraryName(pointee(type)) !== "") &&
    results.every(
      (type) => type === ERROR || (familyOf(type) === "int" && call.block.instrs.some((instr) => effectOf(instr).ends)),
    ) &&
    !searchAfter(call, (instr) => (doesMore(instr) ? "found" : undefined))
  );
}
