// Which files of a repository are reviewed, by the conventions of the go command. Paths use `/`.

/** What the go command assumes for a module that does not say. */
const VERSION_WITHOUT_GO_LINE = "1.16";

/** The language version that a go.mod asks for, such as `1.22`. */
export function goVersionOf(goMod: string): string {
  return /^[ \t\ufeff]*go[ \t]+(1\.\d+)/m.exec(goMod)?.[1] ?? VERSION_WITHOUT_GO_LINE;
}

const isHidden = (name: string): boolean => name.startsWith(".") || name.startsWith("_");

/** A folder of other people's code or of test data, or a hidden one. */
export const isSkippedFolder = (name: string): boolean =>
  isHidden(name) || name === "vendor" || name === "testdata" || name === "node_modules";

/** Whether a path below a repository's root is a Go file outside every skipped folder. */
export function isProjectGoFile(path: string): boolean {
  const folders = path.split("/");
  const name = folders.pop() ?? "";
  return name.endsWith(".go") && !isHidden(name) && !folders.some(isSkippedFolder);
}

/** Generated files lend their declarations to a review, but get no findings: nobody can mend them by hand. */
export function isGenerated(text: string): boolean {
  // The marker counts only among the comments above the first line of code.
  const comment = /\s*(\/\/.*|\/\*[^]*?\*\/)/y;
  for (let match = comment.exec(text); match; match = comment.exec(text)) {
    if (/^\/\/ Code generated .* DO NOT EDIT\.$/.test(match[1]?.trimEnd() ?? "")) return true;
  }
  return false;
}
