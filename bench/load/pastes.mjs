import { readdirSync, readFileSync } from "node:fs";

const FOLDER = new URL("pastes/", import.meta.url);

/** Questions as a help channel gets them: with and without prose, mistakes and goroutines. */
export const PASTES = readdirSync(FOLDER).map((name) => readFileSync(new URL(name, FOLDER), "utf8"));
