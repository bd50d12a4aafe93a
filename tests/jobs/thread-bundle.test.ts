import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { MISTAKEN_PASTE } from "../support/pastes.js";

const built = (file) => JSON.stringify(new URL(`../../dist/${file}`, import.meta.url).href);

test.each([
  ["the embedded queue", { dataDir: "data" }, false],
  ["Redis", { redisUrl: "redis://127.0.0.1" }, true],
])("an analysis thread's bundle reviews under the flags for %s", (_, backend, compilesAnew) => {
  const task = { kind: "paste", paste: { name: "paste.go", text: MISTAKEN_PASTE }, options: {} };
  const script = `import vm from "node:vm";
    let refused;
    vm.Script = class extends vm.Script {
      constructor(...args) { super(...args); refused = this.cachedDataRejected; }
    };
    (await import(${built("src/cli/tune-v8.js")})).tuneForService(${JSON.stringify(backend)});
    const { default: run } = await import(${built("jobs/analysis/load-thread.js")});
    console.log(JSON.stringify({ refused, found: run(${JSON.stringify({ ticket: 0, task })}).findings.length }));`;
  // Some releases of Node that we support cannot require an ES module.
  const output = execFileSync(process.execPath, ["--input-type=module", "--no-experimental-require-module"], {
    input: script,
  });
  expect(JSON.parse(output)).toEqual({ refused: compilesAnew, found: 1 });
});
