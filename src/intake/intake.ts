import type { SourceFile } from "../review/types.js";

/** What a person sent: a message's text, and the files that came with it. */
export interface Paste {
  /** The path that findings in the text carry. */
  name: string;
  text: string;
  attachments?: { name: string; bytes: Uint8Array }[] | undefined;
}

export interface Intake {
  /** Each is reviewed on its own, as "before" and "after" must be. Empty if the paste holds no Go. */
  programs: SourceFile[][];
}

export function intake({ name, text }: Paste): Intake {
  return { programs: [[{ path: name, text }]] };
}
