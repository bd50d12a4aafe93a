import { libraryName, pointee, type Type } from "../../go/index.js";
import { inTestFile, isMain, shortName } from "../code.js";
import type { Func } from "../ir/ir.js";
import { spawn } from "./calls.js";
import { Cell } from "./cell.js";
import { Choices, Coverage } from "./choices.js";
import { calling, Goroutine, TaskFrame, type Task } from "./goroutine.js";
import { MAX_RUNS } from "./limits.js";
import { serve, serveLeftoverRoutes } from "./models/http.js";
import { finishTest } from "./models/testing.js";
import { Run } from "./run.js";
import { schedule } from "./scheduler.js";
import type { Survey } from "./survey.js";
import { logEvent } from "./sync-events.js";
import { materialize, resolve } from "./unknowns.js";
import { Closure, Tuple, unknownOf, type Value } from "./values.js";

export interface Entry {
  func: Func;
  /** `handler` serves it to two requests at once. `probed` also calls the methods that nothing at hand calls. */
  as: "call" | "handler" | "probed";
}

/** Runs with everyone choosing at random, for races between one goroutine's `if` and another's `else`. */
const MIXED_RUNS = 6;

/** Runs an entry point until nothing is left untried, or its budget is spent. `isFinished` is false for a run cut short. */
export function* explore(
  survey: Survey,
  entry: Entry,
  budget: number,
  forgivesLateAdds: boolean,
): Iterable<{ run: Run; isFinished: boolean }> {
  const coverage = new Coverage();
  let steps = 0;
  let number = 0;
  for (const style of styles(coverage)) {
    if (number > 0 && steps >= budget) return;
    const choices = new Choices(coverage, number++, style, forgivesLateAdds);
    const run = new Run(survey, choices, survey.code.isWhole && isMain(entry.func), inTestFile(entry.func));
    const [start] = entry.func.instrs;
    if (!start) return;
    const root = new Goroutine(run, 0, start, undefined);
    root.stack.push(new TaskFrame(begin(root, entry), undefined, start));
    run.goroutines.push(root);
    const isFinished = schedule(run);
    // What a goroutine had yet to do might have signalled anyone.
    for (const g of run.goroutines) if (!isFinished && g.status === "live") logEvent(g, "...", "signals", [], "call");
    steps += run.steps;
    yield { run, isFinished };
    if (run.goroutines.length === 1 && coverage.isComplete) return;
  }
}

/** Each step looks at what the runs so far have found. */
function* styles(coverage: Coverage): Iterable<Choices["style"]> {
  let plain = 0;
  for (; plain < (!coverage.dependsOnSchedule ? 2 : coverage.hasOpenSuspect ? 5 : 3); plain++) yield "plain";
  for (; plain < MAX_RUNS && !coverage.isComplete; plain++) yield "plain";
  for (let mixed = 0; mixed < MIXED_RUNS && coverage.hasSharedChoice; mixed++) yield "mixed";
  if (coverage.hasCutLoop) yield* ["long", "long"] as const;
}

function* begin(g: Goroutine, { func, as }: Entry): Task {
  const { code } = g.run.survey;
  for (const init of g.run.isWhole ? code.funcs : []) {
    if (shortName(init) === "init" && !init.info?.receiver) yield calling(new Closure(init, undefined, undefined));
  }
  const fromOutside = (type: Type): Value =>
    materialize(unknownOf(type), type.kind === "pointer" ? type : { kind: "unknown" });
  const receiver = func.info?.receiver && fromOutside(func.info.receiver.type);
  const callee = new Closure(func, undefined, receiver);
  if (as === "handler") {
    serve(g, callee);
    return null;
  }
  const params = func.info?.params ?? [];
  const args = params.slice(0, func.info?.signature.variadic ? -1 : undefined).map(({ type }) => unknownOf(type));
  const last = func.info?.signature.variadic ? params.at(-1)?.type : undefined;
  const result = yield calling(
    callee,
    ...args,
    ...(last?.kind === "slice" ? [unknownOf(last.element), unknownOf(last.element)] : []),
  );
  if (args[0] !== undefined && params[0] && /^testing\.[TB]$/.test(libraryName(pointee(params[0].type))))
    yield* finishTest(g, args[0]);
  serveLeftoverRoutes(g);
  if (as === "probed") probe(g, resolve(receiver ?? (result instanceof Tuple ? (result.values[0] ?? null) : result)));
  return null;
}

/** Whoever started the goroutine will go on to use the object's other methods. */
function probe(g: Goroutine, object: Value): void {
  const { survey } = g.run;
  if (!(object instanceof Cell) || object.type.kind !== "named") return;
  for (const method of object.type.origin.methods.values()) {
    const func = survey.code.funcOf(method.decl);
    if (!func || !method.pointerReceiver || !survey.isForOutsiders(func)) continue;
    spawn(g, "probe", function* () {
      return yield calling(new Closure(func, undefined, object));
    });
  }
}
