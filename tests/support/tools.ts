import { spawnSync } from "node:child_process";

/** Whether tests that need this program should run. In CI they always do, so that a missing one fails. */
export const canUse = (program) => Boolean(process.env.CI) || spawnSync(program, ["--version"]).error === undefined;
