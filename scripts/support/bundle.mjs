// Node takes longer to load the few hundred modules of `check` than to review a file, so they are joined into a few.
import path from "node:path";
import { build } from "rolldown";
import { CHUNK_PREFIX, DIST } from "./dist.mjs";

const ENTRY = path.join(DIST, "src/cli/check/check.js");

/** Replaces the command's built entry point. What it imports on demand stays in chunks beside it. */
export const bundleCheck = () =>
  build({
    input: ENTRY,
    platform: "node",
    // main.js knows a `CliError` by its class, so there must be only one.
    external: (specifier) =>
      specifier.endsWith("/cli-error.js") || !(specifier.startsWith(".") || path.isAbsolute(specifier)),
    output: { dir: path.dirname(ENTRY), chunkFileNames: `${CHUNK_PREFIX}[name].js`, comments: false },
  });
