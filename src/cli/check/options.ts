export interface CheckOptions {
  format: "text" | "json";
  paste?: boolean;
  hints?: boolean;
  /** Such as `1.21`. */
  go?: string;
}

/** The argument that stands for standard input, and the name under which its findings appear. */
export const STANDARD_INPUT = "-";
export const STANDARD_INPUT_NAME = "<stdin>";
