import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { intake } from "../../src/intake/intake.js";
import { reviewPaste } from "../../src/intake/review-paste.js";
import { CARRIERS, DAMAGE, essenceOf, FLATTENINGS, FRAMES, GUTTERS, REWRITES } from "./forms.js";
import { SAMPLES, TILL } from "./samples.js";

const LOST_BRACE = "the last brace lost";

function expectSameCode(text, tidy) {
  const { programs } = intake({ name: "message", text });
  expect(programs.map(({ files }) => files.map((file) => essenceOf(file.text)))).toEqual([[essenceOf(tidy)]]);
}

describe.each(Object.entries({ ...DAMAGE, ...GUTTERS, ...FRAMES, ...CARRIERS, ...REWRITES, ...FLATTENINGS }))(
  "%s",
  (form, change) => {
    test("gives the tidy code", () => {
      // The parser, not intake, puts a brace back.
      for (const code of Object.values(SAMPLES))
        expectSameCode(change(code), form === LOST_BRACE ? change(code) : code);
    });

    test("gives the tidy finding", () => {
      const { findings } = reviewPaste({ name: "message", text: change(TILL) });
      expect(findings.map(({ rule }) => rule)).toEqual(["method-set"]);
    });
  },
);

test("forms combine", () => {
  const oneOf = (forms) => fc.option(fc.constantFrom(...Object.keys(forms)), { nil: undefined, freq: 4 });
  const layers = [DAMAGE, GUTTERS, FRAMES, CARRIERS];
  fc.assert(
    fc.property(fc.constantFrom(...Object.values(SAMPLES)), fc.tuple(...layers.map(oneOf)), (code, names) => {
      const text = names.reduce((sofar, name, at) => (name ? layers[at][name](sofar) : sofar), code);
      expectSameCode(text, names[0] === LOST_BRACE ? DAMAGE[LOST_BRACE](code) : code);
    }),
    { seed: 5, numRuns: 1000 },
  );
});
