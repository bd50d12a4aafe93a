// Node takes longer to load the CLI's few hundred modules than to review a file, so they are joined into a few.
import path from "node:path";
import { build } from "rolldown";
import { CHUNKS, DIST } from "./dist.mjs";

/** Replaces `entry`, a file in dist/, with a bundle. What a command imports on demand stays in a chunk of its own. */
export const bundle = (entry) =>
  build({
    input: entry,
    platform: "node",
    // Packages stay outside, except for the bundler's own helpers, which users do not install.
    external: (specifier) => !/^(?:\.|@oxc-project\/)/.test(specifier) && !path.isAbsolute(specifier),
    output: {
      dir: DIST,
      entryFileNames: path.relative(DIST, entry).replaceAll(path.sep, "/"),
      chunkFileNames: `${path.basename(CHUNKS)}/[name].js`,
      comments: false,
    },
  });
