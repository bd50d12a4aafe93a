import { readFileSync } from "node:fs";
import path from "node:path";

export const readPaste = (name) => readFileSync(path.join(import.meta.dirname, "../pastes", `${name}.go`), "utf8");

let serial = 0;

/** The same program with a line that no earlier call has seen, so that no tool can answer from a cache. */
export const freshen = (text) => `${text}\nconst _ = "${++serial} ${process.pid} ${Date.now()}"\n`;
