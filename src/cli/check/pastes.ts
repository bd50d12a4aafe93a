import { decode, MAX_BYTES_PER_CHARACTER } from "../../intake/encoding.js";
import { reviewPaste } from "../../intake/review-paste.js";
import { MAX_PASTE_LENGTH } from "../../review/limits.js";
import { causeOf, CliError } from "../cli-error.js";
import { readFileUpTo, readStandardInput } from "../input.js";
import { shownPath } from "./folders.js";
import { STANDARD_INPUT, STANDARD_INPUT_NAME, type CheckOptions } from "./options.js";
import { merge, type Report } from "./report.js";

const MAX_BYTES = (MAX_PASTE_LENGTH + 1) * MAX_BYTES_PER_CHARACTER;

/** Reviews each file as the bot would review it as a message, so no go.mod or settings file applies. */
export async function checkPastes(targets: readonly string[], flags: CheckOptions): Promise<Report> {
  const reports: Report[] = [];
  for (const target of new Set(targets)) {
    const name = target === STANDARD_INPUT ? STANDARD_INPUT_NAME : shownPath(target);
    const { text } = decode(await read(target));
    const report = reviewPaste({ name, text }, { hints: flags.hints, goVersion: flags.go });
    const noGo = { file: name, message: "this holds no Go code, so it was not reviewed", incomplete: true } as const;
    reports.push(report.hasGo ? report : merge([{ notes: [noGo] }]));
  }
  return merge(reports);
}

async function read(target: string): Promise<Buffer> {
  if (target === STANDARD_INPUT) {
    if (process.stdin.isTTY) process.stderr.write("Paste the message, then press Ctrl-D on a line of its own.\n");
    return readStandardInput(MAX_BYTES);
  }
  try {
    return readFileUpTo(target, MAX_BYTES);
  } catch (error) {
    throw new CliError(`cannot read ${target}${target.endsWith("...") ? " as a paste" : ""}: ${causeOf(error)}`);
  }
}
