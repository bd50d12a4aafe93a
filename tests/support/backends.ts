import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from "node:fs";
import path from "node:path";
import { scratchFolder } from "./processes.js";
import { startRedis } from "./redis.js";
import { canUse } from "./tools.js";

const ROOT = path.join(import.meta.dirname, "../..");
const CACHE = path.join(ROOT, "node_modules/.cache/goreview");

/** Making an empty database is most of a first start, and depends on PGlite's version alone. */
async function emptyDatabase() {
  const { dependencies } = JSON.parse(readFileSync(path.join(ROOT, "package.json"), "utf8"));
  const cached = path.join(CACHE, `pglite-${dependencies["@electric-sql/pglite"]}`);
  if (existsSync(cached)) return cached;
  mkdirSync(CACHE, { recursive: true });
  const draft = mkdtempSync(`${cached}-draft-`);
  const { PGlite } = await import("@electric-sql/pglite");
  await (await PGlite.create(draft)).close();
  try {
    renameSync(draft, cached);
  } catch {
    // Another test file was quicker.
    rmSync(draft, { recursive: true });
  }
  return cached;
}

/** A DATA_DIR that opens quickly. */
export async function dataFolder() {
  const folder = scratchFolder();
  cpSync(await emptyDatabase(), path.join(folder, "queue-1"), { recursive: true });
  return folder;
}

/** For `describe.each`: `prepare` gives the settings that choose a fresh backend. */
export const BACKENDS = [
  ...(canUse("redis-server")
    ? [{ backend: "Redis", prepare: async () => ({ REDIS_URL: (await startRedis()).url }) }]
    : []),
  { backend: "the embedded queue", prepare: async () => ({ DATA_DIR: await dataFolder() }) },
];
