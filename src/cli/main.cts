#!/usr/bin/env node
// Editors and hooks run `check` on one file at a time, where starting up is most of the work. So this file is CommonJS,
// which Node loads sooner, and `check` runs from the bundle and the bytecode that the build made of `program.js`.
import fs = require("node:fs");
import url = require("node:url");
import vm = require("node:vm");

type Bundle = (hostRequire: NodeJS.Require, hostUrl: string) => Promise<void>;

function loadBundle(): Bundle {
  const filename = `${__dirname}/check.bundle`;
  // V8 refuses bytecode from another version of itself, or made under other flags, and compiles the text instead.
  const cachedData = fs.readFileSync(`${__dirname}/check.bytecode`);
  return new vm.Script(fs.readFileSync(filename, "utf8"), { filename, cachedData }).runInThisContext() as Bundle;
}

void (process.argv[2] === "check" ? loadBundle()(require, url.pathToFileURL(__filename).href) : import("./program.js"));
