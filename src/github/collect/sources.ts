import path from "node:path";
import { goVersionOf } from "../../review/go-files.js";
import type { Api } from "../api/api.js";
import type { Pull } from "../api/pull.js";
import { Base } from "./base.js";
import { Changes } from "./changes.js";
import { foldersUpFrom, Head } from "./head.js";
import type { Settings } from "./settings.js";

/** All that a review reads from the repository. */
export interface Sources {
  changes: Changes;
  head: Head;
  base: Base;
  settings: Settings;
}

export async function openSources(api: Api, repository: string, pull: Pull, settings: Settings): Promise<Sources> {
  const changes = await Changes.of(api, pull);
  const head = new Head(api, repository, pull.head.sha, changes);
  return { changes, head, base: new Base(api, pull, changes, head), settings };
}

/** From the nearest `go.mod` on that side of the change. */
export async function goVersionIn(side: Head | Base, folder: string): Promise<string | undefined> {
  for (const above of foldersUpFrom(folder)) {
    const file = path.posix.join(above, "go.mod");
    if (!(await side.has(file))) continue;
    const text = await side.read(file);
    return text === undefined ? undefined : goVersionOf(text);
  }
  return undefined;
}
