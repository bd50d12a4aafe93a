// Makes the scripts and the bytecode that src/load-bundle.cts runs.
import { readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { build } from "rolldown";
import { DIST, ROOT } from "./dist.mjs";

const CLI = path.join(DIST, "src/cli");
const PROGRAM = path.join(CLI, "program.js");
const THREAD = path.join(DIST, "jobs/analysis/thread");

/**
 * Every check needs the first two, and Node 22 before 22.12 cannot require the last, an ES module. Other libraries are
 * loaded from node_modules, when they are wanted.
 */
const BUNDLED = ["commander", "web-tree-sitter", "stemmer"];
const REQUIRED = "\0required:";

/** Only a script can have its bytecode saved, and a script cannot import. */
const requireInsteadOfImport = {
  name: "require-instead-of-import",
  resolveId(specifier, importer, { kind }) {
    const isOtherCommand = importer === PROGRAM && kind === "dynamic-import" && !specifier.startsWith("./check/");
    if (isOtherCommand) return { id: specifier, external: true };
    const isLibrary = !specifier.startsWith(".") && !path.isAbsolute(specifier);
    return isBuiltin(specifier) || (isLibrary && !BUNDLED.includes(specifier)) ? REQUIRED + specifier : null;
  },
  load: (id) => (id.startsWith(REQUIRED) ? `module.exports = hostRequire("${id.slice(REQUIRED.length)}");` : null),
};

function licenceOf(name) {
  const folder = path.join(ROOT, "node_modules", name);
  const file = readdirSync(folder).find((each) => each.toLowerCase() === "license");
  return `/* ${name}\n${readFileSync(path.join(folder, file), "utf8")}*/\n`;
}

export const bundleCheck = () => bundle(PROGRAM, path.join(CLI, "check"));

/**
 * Bytecode fits only the flags that it was made under. It gets those of the embedded queue, whose start has the most
 * else to do. They stay set, so this must come after `bundleCheck`.
 */
export async function bundleThread() {
  const { tuneForService } = await import(pathToFileURL(path.join(CLI, "tune-v8.js")));
  tuneForService({ dataDir: "" });
  await bundle(`${THREAD}.js`, THREAD);
}

async function bundle(input, name) {
  const { output } = await build({
    input,
    platform: "neutral",
    plugins: [requireInsteadOfImport],
    transform: { define: { "import.meta.url": "hostUrl" } },
    checks: { eval: false },
    write: false,
    output: { codeSplitting: false, comments: false, charset: "ascii" },
  });
  const [{ code, moduleIds }] = output;
  const body = code.replace(/^export \{\s*(?:(\S+) as default )?\};$/m, (_, value = "") => `return ${value};`);
  const libraries = BUNDLED.filter((library) => moduleIds.some((id) => id.split(/[/\\]/).includes(library)));
  // The bytecode is used only under this very binary.
  const builder = `// Node ${process.version} ${statSync(process.execPath).size}\n`;
  const text = `${builder}${libraries.map(licenceOf).join("")}(async (hostRequire, hostUrl) => {"use strict";\n${body}\n})`;
  writeFileSync(`${name}.bundle`, text);

  // V8 would compile each function on its first call. The flag is put back first, since the bytecode records it.
  setFlagsFromString("--no-lazy");
  const script = new Script(text);
  setFlagsFromString("--lazy");
  writeFileSync(`${name}.bytecode`, script.createCachedData());
}
