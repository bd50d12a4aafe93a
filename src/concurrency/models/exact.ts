// The models as an exact run uses them: a library may keep what it is given, unless we know all that it does.
import { effectNamed } from "../../flow/index.js";
import { libraryName, pointee } from "../../go/index.js";
import {
  Closure,
  expose,
  isTask,
  resolve,
  type Goroutine,
  type LibraryCall,
  type LibraryModels,
  type Script,
  type Task,
} from "../machine/index.js";
import { callBack } from "./background.js";
import { LIBRARY_MODELS } from "./index.js";
import { useIterator } from "./iterators.js";
import { unknownResult } from "./model.js";
import { pipeOf, usePipe } from "./pipes.js";

const KEEPS_NOTHING =
  /^(?:sync\.(?!Pool|Map\.Clear)|runtime\.(?!SetFinalizer|AddCleanup|Pinner)|golang\.org\/x\/sync\/(?:errgroup|semaphore)\.|context\.(?!WithValue)|time\.|testing\.(?!common\.Cleanup))/;

const WALKS = /^(?:path\/filepath|io\/fs)\.Walk(?:Dir)?$/;

const USES_STREAM = /^io\.(?:Read|Copy|WriteString)\w*$/;

export function keepsNothing(name: string): boolean {
  const { prints, pure, atomic, runs, signals } = effectNamed(name);
  // A group's tasks are followed as goroutines.
  if (runs === "goroutine" && signals) return true;
  return prints !== undefined || atomic !== undefined || pure === true || KEEPS_NOTHING.test(name);
}

const encodesIntoPipe = ({ name, receiver, args }: LibraryCall): boolean =>
  /^encoding\/json\.(?:NewEncoder|Encoder\.Encode)$/.test(name) && pipeOf(receiver ?? args[0]) !== undefined;

const WRITES_FILE = /^os\.(?:WriteFile|File\.Write(?:String)?)$/;
const READS_INPUT = /^(?:fmt\.F?[sS]can|flag\.|database\/sql\.)/;

function writesToFile({ instr }: Goroutine): boolean {
  const writer = instr.op === "call" ? instr.args[0] : undefined;
  return writer?.op === "box" && libraryName(pointee(writer.value.type)) === "os.File";
}

/** The library calls a stream of ours once. It may really do so again, but not while the first call waits. */
function* useAndExpose(g: Goroutine, call: LibraryCall): Task {
  noteInput(g);
  const started = LIBRARY_MODELS.call(g, call);
  const result = isTask(started) ? yield* started : started;
  for (const arg of call.args) expose(g, arg);
  return result;
}

/** A directory has any number of files, as a list from outside has any length. */
function* walk(g: Goroutine, script: Script, call: LibraryCall): Task {
  noteInput(g);
  script.hasGuessedSize = true;
  for (let count = 0; count < script.plan.sizes.lengths; count++) {
    const result = resolve(yield* callBack(call.args.at(-1) ?? null));
    if (result !== null) return unknownResult(g, call);
  }
  return unknownResult(g, call);
}

function noteInput(g: Goroutine): void {
  if (g.run.script) g.run.script.hasInput = true;
  for (const observer of g.run.observers) observer.onInput?.(g);
}

export const EXACT_MODELS: LibraryModels = {
  ...LIBRARY_MODELS,
  call(g, call) {
    const { script, observers } = g.run;
    const { prints, runs, io, serves } = effectNamed(call.name);
    // How often it calls a function is a guess, but it has done with the function when it returns.
    const callsBack = runs === "at-once" && !g.run.isTest;
    const piped = usePipe(g, call);
    if (piped !== undefined) return piped;
    const iterated = useIterator(g, call);
    if (iterated !== undefined) return iterated;
    if (script && WALKS.test(call.name)) return walk(g, script, call);
    if (USES_STREAM.test(call.name)) return useAndExpose(g, call);
    if (!keepsNothing(call.name) && !encodesIntoPipe(call)) {
      expose(g, call.receiver);
      for (const arg of call.args) {
        if (!callsBack || !(arg instanceof Closure)) expose(g, arg);
        else if (script && g.run.program.communicates(arg.func)) {
          script.assumptions.push(g.run.steps);
          script.hasInput = true;
        }
      }
    }
    if (serves !== undefined) for (const observer of observers) observer.onOutput?.(g);
    if (prints === "output" || (prints === "writer" && writesToFile(g)) || WRITES_FILE.test(call.name)) {
      for (const observer of observers) observer.onOutput?.(g);
      if (script && io) script.hasInput = true;
    } else if (call.name !== "os.File.Close" && (io ?? READS_INPUT.test(call.name))) noteInput(g);
    return LIBRARY_MODELS.call(g, call);
  },
};
