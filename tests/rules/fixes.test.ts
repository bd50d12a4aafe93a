import { expect, test } from "vitest";
import { concerns, keyOf, placeOf, reviewCase } from "./cases.js";
import { fixedCases } from "./fixed.js";

const isRace = ({ rule }) => /-race$|^(?:unguarded-access|loop-capture|waitgroup-misuse)$/.test(rule);

const mentions = (finding, place) => [finding, ...finding.related].some((own) => placeOf(own) === placeOf(place));

const parseNotes = ({ notes }) => notes.filter(({ message }) => /did not parse|bracket/.test(message));

test.for(fixedCases.map((fixed) => [fixed.name, fixed]))("%s is mended, with nothing new wrong", ([, fixed]) => {
  const { mended, others, original } = fixed;
  const result = reviewCase(fixed);
  const known = others.map(keyOf);
  const isNew = (finding) =>
    (concerns(fixed, finding) || mended.map(keyOf).includes(keyOf(finding))) && !known.includes(keyOf(finding));
  const isOnMendedMemory = (finding) =>
    isRace(finding) && mended.some((race) => isRace(race) && (mentions(race, finding) || mentions(finding, race)));
  const left = result.findings.filter((finding) => isNew(finding) || isOnMendedMemory(finding));
  expect(left.map((finding) => `${keyOf(finding)}: ${finding.message}`)).toEqual([]);
  expect(parseNotes(result)).toHaveLength(parseNotes(reviewCase(original)).length);
});
