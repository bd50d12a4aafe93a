import { defineConfig } from "vitest/config";

export default defineConfig({
  // The limits are generous because they only catch hangs: speed is measured in bench/.
  test: { include: ["tests/**/*.test.ts"], testTimeout: 120_000, hookTimeout: 120_000 },
});
