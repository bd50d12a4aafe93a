import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["tests/**/*.test.ts"],
    globalSetup: "tests/support/fresh-build.js",
    // The service's tests mostly wait for other processes. The default would run one file at a time on two cores.
    maxWorkers: availableParallelism() + 1,
    // The limits are generous because they only catch hangs: speed is measured in bench/.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
