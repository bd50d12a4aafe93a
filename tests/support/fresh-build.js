import { execFileSync } from "node:child_process";
import { isStale, ROOT } from "../../scripts/support/dist.mjs";

/** Tests use dist/, so it must match the sources however vitest was started. `npm test` checks the types. */
export default function setup() {
  if (isStale()) execFileSync(process.execPath, ["scripts/build.mjs", "--noCheck"], { cwd: ROOT, stdio: "inherit" });
}
