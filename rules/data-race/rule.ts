import { calleeName, groupRaces, type RaceGroup } from "../../src/flow/index.js";
import type { Context, Report, Rule } from "../rule.js";
import { raceFix } from "../shared/race-fixes.js";
import { racesOfKind } from "../shared/race-kinds.js";
import { diagnosisOf, sidesOf, storyOf, subjectName, verbOf, whoIs } from "../shared/race-story.js";

export const dataRace: Rule = {
  id: "data-race",
  severity: "warning",
  summary: "Two goroutines reach the same memory, one writes, and nothing orders them",
  check: (context) => groupRaces(racesOfKind(context, "plain")).map((group) => report(context, group)),
};

function report(context: Context, group: RaceGroup): Report {
  const [own, other] = sidesOf(group.race);
  if (calleeName(own.instr) === "close" || calleeName(other.instr) === "close") {
    return {
      message: `${subjectName(own)} can be closed while another goroutine is sending on it, which panics`,
      reason: "Nothing puts the last send before the `close`, and a send on a closed channel panics.",
      advice:
        "Close a channel only once all its senders have finished, for instance after a `WaitGroup` that counts them.",
      ...storyOf(group),
    };
  }
  return {
    message: `${subjectName(own)} is ${own.writes ? "written" : "read"} here while ${whoIs(other, own)} ${verbOf(other)} it${own.writes && other.writes ? " too" : ""}`,
    ...diagnosisOf(group.race),
    ...storyOf(group),
    fix: raceFix(context, group),
  };
}
