// Where an analysis thread starts: it runs the bundle that the build made of `thread.js`.
import { fileURLToPath } from "node:url";
import loadBundle from "../../src/load-bundle.cjs";

export default await loadBundle(fileURLToPath(new URL("thread", import.meta.url)));
