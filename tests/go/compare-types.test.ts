import { spawnSync } from "node:child_process";
import path from "node:path";
import { expect, test } from "vitest";
import { canUse } from "../support/tools.js";

// Between them: generics, embedding, reflection, constants and much of the library.
const PACKAGES = ["bufio", "container/list", "context", "log/slog", "maps", "regexp/syntax", "slices", "text/template"];

test.runIf(canUse("go"))("the checker agrees with go/types on real packages", { timeout: 600_000 }, () => {
  const script = path.join(import.meta.dirname, "../../scripts/compare-types.mjs");
  const { status, stdout, stderr } = spawnSync(process.execPath, [script, ...PACKAGES], { encoding: "utf8" });
  expect(status, stdout + stderr).toBe(0);
  const [, total, known] = /^all +(\d+) expressions, ([\d.]+)% known, 0 wrong$/m.exec(stdout);
  expect(Number(total)).toBeGreaterThan(10_000);
  expect(Number(known)).toBeGreaterThanOrEqual(95);
});
