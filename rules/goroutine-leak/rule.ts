import { SCRIPT_NAME } from "../../src/go/index.js";
import { hangFix } from "../shared/hang-fixes.js";
import { kindOfWait, whyNever } from "../shared/hang-reasons.js";
import { distinctHangs, firstFuncOf, nameOfFunc, storyOf, waitOf } from "../shared/hang-story.js";
import type { Report, Rule } from "../shared/rule.js";

export const goroutineLeak: Rule = {
  id: "goroutine-leak",
  severity: "warning",
  needsRaceAnalysis: true,
  summary: "A goroutine stays blocked for ever after the function that started it has moved on",
  check: (context) =>
    distinctHangs(context.concurrency.simulation().hangs)
      .filter(({ kind }) => kind === "leak")
      .map((hang): Report => {
        const [party] = hang.parties;
        const func = firstFuncOf(party);
        const left = hang.departures.find(({ endsGoroutine }) => !endsGoroutine)?.instr.block.func;
        const name = func.parent ? "this goroutine" : `the goroutine that runs ${nameOfFunc(func)}`;
        const when = left && !left.parent && left.name !== SCRIPT_NAME ? ` once ${nameOfFunc(left)} has returned` : "";
        return {
          kind: kindOfWait(party),
          message: `${name} can wait for ever ${waitOf(party)}${when}, so it leaks`,
          ...whyNever(party, hang),
          ...storyOf(hang),
          fix: hangFix(context, hang),
        };
      }),
};
