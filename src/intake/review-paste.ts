import { review } from "../review/review.js";
import type { Review, ReviewOptions, SourceFile } from "../review/types.js";
import { intake, type Paste } from "./intake.js";

export interface PasteReview extends Review {
  /** The Go that was found. The findings' lines count within these. */
  files: SourceFile[];
}

/** Finds the Go in a message and reviews it. It does no I/O, and runs in an analysis thread or the CLI. */
export function reviewPaste(paste: Paste, options: ReviewOptions = {}): PasteReview {
  const files = intake(paste).programs.flat();
  return { ...review(files, { ...options, paste: true }), files };
}
