#!/usr/bin/env node
// Editors and hooks run `check` on one file at a time, where starting up is most of the work. So this file is CommonJS,
// which Node loads sooner, and `check` runs from the bundle that the build made of `program.js`.
import loadBundle = require("../load-bundle.cjs");

void (process.argv[2] === "check" ? loadBundle(`${__dirname}/check`) : import("./program.js"));
