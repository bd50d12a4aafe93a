// Node takes longer to load and compile the analysis's few hundred modules than to review a file. So the build makes
// one script of them, and saves its bytecode. This file is CommonJS, which Node loads sooner.
import fs = require("node:fs");
import url = require("node:url");
import vm = require("node:vm");

type Bundle = (hostRequire: NodeJS.Require, hostUrl: string) => Promise<unknown>;

/** Runs `NAME.bundle`, with `NAME.bytecode` if that fits, and gives its default export. */
function loadBundle(name: string): Promise<unknown> {
  const filename = `${name}.bundle`;
  // It is ASCII, which needs no decoding.
  const text = fs.readFileSync(filename, "latin1");
  // V8's own check lets through bytecode from another release of Node 20, and then crashes on it. So the bundle's first
  // line names the binary that built it, and any other compiles the text.
  const isOwn = text.startsWith(`// Node ${process.version} ${fs.statSync(process.execPath).size}\n`);
  const cachedData = isOwn ? fs.readFileSync(`${name}.bytecode`) : undefined;
  const bundle = new vm.Script(text, { filename, cachedData }).runInThisContext() as Bundle;
  return bundle(require, url.pathToFileURL(__filename).href);
}

export = loadBundle;
