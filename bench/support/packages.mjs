import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { isGenerated, isProjectGoFile, isSkippedFolder } from "../../dist/src/review/go-files.js";

/** Each folder below `root` that has Go files, with those that people wrote. */
export function* packagesIn(root) {
  const entries = readdirSync(root, { withFileTypes: true });
  const files = entries
    .filter((entry) => entry.isFile() && isProjectGoFile(entry.name))
    .map(({ name }) => ({ path: path.join(root, name), text: readFileSync(path.join(root, name), "utf8") }))
    .filter(({ text }) => !isGenerated(text));
  if (files.length > 0) yield { folder: root, files };
  for (const entry of entries)
    if (entry.isDirectory() && !isSkippedFolder(entry.name)) yield* packagesIn(path.join(root, entry.name));
}

export const isTest = (file) => file.endsWith("_test.go");
