import type { Variable } from "../../go/index.js";
import type { Func } from "../ir/ir.js";
import { Cell } from "./cell.js";
import { Frame, type Goroutine } from "./goroutine.js";
import { zeroOf } from "./values.js";

/** A table this large is data, and not worth building in every run. */
const MAX_INITIALIZER = 400;

/** Sets up the package-level variables that `func` uses, just before it does. Those left out are unknown. */
export function initializeGlobals(g: Goroutine, func: Func): void {
  const { globals, survey } = g.run;
  const { code } = survey;
  for (const variable of func.globals) {
    if (globals.has(variable) || !variable.spec || !startsAsDeclared(g, variable)) continue;
    const initializer = code.funcOf(variable.spec);
    for (const each of initializer
      ? variable.spec.names.flatMap((name) => code.program.variableOf(name) ?? [])
      : [variable]) {
      globals.set(each, new Cell(each.type, zeroOf(each.type), each));
    }
    if (!initializer) continue;
    const frame = new Frame(initializer, undefined, [], undefined, undefined, undefined);
    frame.isInitializer = true;
    g.stack.push(frame);
    initializeGlobals(g, initializer);
  }
}

/** Outside a whole program's `main`, anything may have run before, so only what nothing assigns is known. */
function startsAsDeclared({ run }: Goroutine, variable: Variable): boolean {
  const { code } = run.survey;
  const initializer = code.funcOf(variable.spec);
  if (variable.spec?.values.length && (!initializer || initializer.instrs.length > MAX_INITIALIZER)) return false;
  return (
    run.isWhole ||
    (initializer !== undefined &&
      code.mentionsOf(variable).every(({ op, block }) => op !== "store" || block.func === initializer))
  );
}
