import { withoutBodies } from "../../review/go-files.js";
import type { ReviewOptions } from "../../review/types.js";
import { fixFolder } from "./fix.js";
import { loadFiles, type WantedFile } from "./load.js";
import { merge, type Report } from "./report.js";
import { reviewFiles } from "./review-files.js";

/** One folder's work, as plain data that can go to another thread. */
export interface Task {
  folder: string;
  files: WantedFile[];
  options: ReviewOptions;
  fix: boolean;
}

export function reviewFolder({ folder, files: wanted, options, fix }: Task): Report {
  const fixing = fix ? fixFolder(folder, wanted, options) : {};
  const { files, notes } = loadFiles(wanted);
  const lightened = files.map((file) => (file.lent ? { ...file, text: withoutBodies(file.text) } : file));
  return merge([{ notes, hasGo: notes.length > 0 }, reviewFiles(lightened, options), fixing]);
}
