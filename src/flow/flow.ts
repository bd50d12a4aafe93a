import type { File, Program, Span } from "../go/index.js";

/** The questions that rules ask about what a program does. Each is answered once, on first use. */
export class Flow {
  /** What the analysis could not see or finish. */
  readonly notes: { at: Span; message: string; incomplete?: true }[] = [];
  readonly concurrent: boolean = false;

  constructor(
    readonly program: Program,
    /** The minor version of Go that a file is written for, if known. */
    readonly goMinor: (file: File) => number | undefined,
  ) {}
}
