// Builds dist/ so that it holds what the sources give and nothing else. Arguments go to tsc.
import { spawnSync } from "node:child_process";
import { chmodSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { bundleCheck, bundleThread } from "./support/bundle.mjs";
import { BROWSER, orphans, ROOT } from "./support/dist.mjs";
import { bundlePage } from "./support/page-bundle.mjs";
import { buildQueueTemplate } from "./support/queue-template.mjs";

const require = createRequire(import.meta.url);

// tsc never removes the output of a source that was deleted or renamed.
for (const file of orphans()) rmSync(file);

const tsc = require.resolve("typescript/bin/tsc");
for (const project of [ROOT, BROWSER]) {
  const { status } = spawnSync(process.execPath, [tsc, "-p", project, ...process.argv.slice(2)], { stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}

await bundleCheck();
await bundleThread();
await bundlePage();
await buildQueueTemplate();
chmodSync(path.join(ROOT, require("../package.json").bin.goreview), 0o755);
