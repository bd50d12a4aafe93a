import { beforeAll, describe, expect, test } from "vitest";
import { compare } from "../../bench/race-generator/compare.mjs";
import { canUse } from "../support/tools.js";

const COUNT = 100;
const kinds = (programs) => programs.map(({ number, kind }) => `program ${number}, ${kind}`);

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

  test("every race that the detector shows is found", () => {
    expect(kinds(result.misses)).toEqual([]);
  });

  test("no ordered program gets a race finding", () => {
    expect(kinds(result.falseAlarms)).toEqual([]);
  });
});
