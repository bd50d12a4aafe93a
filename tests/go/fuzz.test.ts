// For a longer hunt: FUZZ_RUNS=20000 FUZZ_SEED=7 npx vitest run tests/go/fuzz.test.ts
import fc from "fast-check";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { review } from "../../dist/src/review/review.js";
import { cases } from "../rules/cases.js";
import { mangled, strayPlaces } from "./mangle.js";

const numRuns = Number(process.env.FUZZ_RUNS ?? 400);
const seed = Number(process.env.FUZZ_SEED ?? 1);

// With this set, a review throws its errors rather than turning them into notes.
beforeAll(() => vi.stubEnv("GOREVIEW_DEBUG", "1"));
afterAll(() => vi.unstubAllEnvs());

function expectSound(text) {
  const result = review([{ path: "paste.go", text }], { hints: true, paste: true });
  expect(strayPlaces(result, text)).toEqual([]);
  return result;
}

test("cut and spliced cases are reviewed without an error, and inside their text", { timeout: numRuns * 500 }, () => {
  const texts = cases.flatMap(({ files }) => files.map(({ text }) => text));
  let withFindings = 0;
  const property = fc.property(mangled(texts), (text) => {
    if (expectSound(text).findings.length > 0) withFindings++;
  });
  fc.assert(property, { seed, numRuns });
  expect(withFindings).toBeGreaterThan(numRuns / 10);
});

test("a value may be compared with one that is computed from it", () => {
  const text = `func watch(flags, mask uint8) {
	go func() {
		for range 3 {
			if flags != flags|mask {
				return
			}
		}
	}()
}`;
  expect(expectSound(text)).toMatchObject({ findings: [], notes: [] });
});
