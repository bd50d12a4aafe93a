import { decode } from "../../intake/encoding.js";
import type { SourceFile } from "../../review/types.js";
import type { Api } from "../api/api.js";
import { readPath } from "../api/contents.js";
import { mergeBase, type Pull } from "../api/pull.js";
import { folderOf, type Changes } from "./changes.js";
import type { Head } from "./head.js";

/**
 * The files at a pull request's merge base. They are the head's with the patches undone, which costs no request and
 * stays right however far the base branch has moved.
 */
export class Base {
  private commit: Promise<string> | undefined;

  constructor(
    private readonly api: Api,
    private readonly pull: Pull,
    private readonly changes: Changes,
    private readonly head: Head,
  ) {}

  async has(file: string): Promise<boolean> {
    return this.changes.from(file) !== undefined || (!this.changes.to(file) && (await this.head.has(file)));
  }

  async pathsIn(folder: string): Promise<string[]> {
    const { files } = await this.head.list(folder);
    const unchanged = files.map(({ path }) => path).filter((file) => !this.changes.to(file));
    const changed = this.changes.all.flatMap(({ oldPath }) =>
      oldPath && folderOf(oldPath) === folder ? [oldPath] : [],
    );
    return [...new Set([...unchanged, ...changed])].sort();
  }

  /** Undefined if it is past the limit. `known` are files at the head that need not be read again. */
  async read(file: string, known: readonly SourceFile[] = []): Promise<string | undefined> {
    const atHead = async (newPath: string): Promise<string | undefined> =>
      known.find(({ path }) => path === newPath)?.text ?? (await this.head.read(newPath));
    const change = this.changes.from(file);
    if (!change) return atHead(file);

    const after = change.patch && (change.newPath === undefined ? "" : await atHead(change.newPath));
    const before = after === undefined ? undefined : change.patch?.undo(after);
    if (before) return before;
    const bytes = await readPath(this.api, file, await (this.commit ??= mergeBase(this.api, this.pull)));
    return bytes && decode(bytes).text;
  }
}
