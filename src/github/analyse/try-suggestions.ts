import type { Analysis } from "../../../jobs/adapter.js";
import { applyFixes } from "../../review/fixes.js";
import type { Finding } from "../../review/types.js";
import { folderOf } from "../collect/changes.js";
import type { Placed } from "../render/placement.js";
import type { PackageReview } from "./package.js";

const isError = ({ severity }: Finding): boolean => severity === "error";
const kindOf = ({ rule, file, declaration }: Finding): string => `${rule} ${file} ${declaration}`;

/**
 * A fix knows one build of its package, but a suggestion must compile in all. So each package is reviewed again with
 * its suggestions applied, and if that brings an error they are shown as diffs.
 */
export async function withSoundSuggestions(
  placed: readonly Placed[],
  packages: readonly PackageReview[],
  analysis: Analysis,
): Promise<Placed[]> {
  const unsound = await Promise.all(
    packages.map(async ({ folder, options, brought, old }) => {
      const suggested = placed.filter(({ spot }) => spot?.suggestion && folderOf(spot.path) === folder);
      const fixes = suggested.flatMap(({ found }) => found.finding.fix ?? []);
      if (!suggested[0]) return [];
      const { files } = applyFixes(suggested[0].found.files, fixes);
      const { findings, lines } = await analysis.review(files, options);
      const known = new Set(
        [...brought, ...old]
          .map(({ finding }) => finding)
          .filter(isError)
          .map(kindOf),
      );
      const wasCutShort = lines === 0;
      return wasCutShort || findings.filter(isError).some((finding) => !known.has(kindOf(finding))) ? suggested : [];
    }),
  );
  const withdrawn = new Set(unsound.flat());
  return placed.map((one) =>
    one.spot && withdrawn.has(one) ? { ...one, spot: { ...one.spot, suggestion: undefined } } : one,
  );
}
