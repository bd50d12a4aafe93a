import { beforeAll, describe, expect, test } from "vitest";
import { compare } from "../../bench/race-generator/compare.mjs";
import { describe as describePlan } from "../../bench/race-generator/plan.mjs";
import { canUse } from "../support/tools.js";

const COUNT = 100;
const kinds = (programs) =>
  programs.map(({ number, kind, plan }) => `program ${number}, ${kind ?? describePlan(plan)}`);

// To see the programs: node bench/race-generator/run.mjs --count 100 --keep DIR
describe.runIf(canUse("go"))("generated programs under the race detector", () => {
  let result;
  // A new machine first builds the standard library with -race.
  beforeAll(async () => {
    result = await compare(1, COUNT);
  }, 600_000);

  test("the detector agrees with how the programs were built", () => {
    expect(kinds(result.faults)).toEqual([]);
    expect(result.ordered.length).toBeGreaterThan(COUNT / 4);
    expect(result.shown.length).toBeGreaterThan(COUNT / 4);
  });

  // Which races the detector shows depends on the schedule. Asking for the others too keeps the outcome steady.
  test("every race is found", () => {
    const silent = [...result.misses, ...result.unshown.filter(({ reported }) => !reported)];
    expect(kinds(silent)).toEqual([]);
  });

  test("no ordered program gets a race finding", () => {
    expect(kinds(result.falseAlarms)).toEqual([]);
  });
});
