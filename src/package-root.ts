import { createRequire } from "node:module";
import path from "node:path";

/** Where the files that `tsc` does not copy live: facts, explanations and the page's assets. */
export const packageRoot = path.dirname(createRequire(import.meta.url).resolve("goreview/package.json"));
