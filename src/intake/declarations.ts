import type { CodeLine } from "./find-code.js";

/** A top-level declaration or statement, with the comments above it. */
export interface Declaration {
  kind: "package" | "import" | "type" | "func" | "method" | "value" | "statement";
  /** Which of the paste's files holds it, and on which lines: from 0, with `to` excluded. */
  file: number;
  from: number;
  to: number;
  package: string;
  /** What it declares. A method is `Type.Method`. */
  names: string[];
  /** The words before it, if it starts a piece of code or follows a comment such as `// after`. */
  lead: string | undefined;
}

const NAME = String.raw`[\p{L}_][\p{L}\d_]*`;
const NAMES = `${NAME}(?:, *${NAME})*`;
const pattern = (source: string): RegExp => new RegExp(`^${source}`, "u");

const HEADS: [Declaration["kind"], RegExp][] = [
  ["package", pattern(`package +(${NAME})`)],
  ["import", pattern(String.raw`(?:import|package)\b`)],
  ["method", pattern(String.raw`func *\((?:${NAME} +|${NAME}(?=\*))?\*? *(${NAME})(?:\[[^\]]*\])?\) *(${NAME}) *\(`)],
  ["func", pattern(`func +(${NAME})`)],
  ["type", pattern(String.raw`type\b *(${NAME})?`)],
  ["value", pattern(String.raw`(?:var|const)\b *(${NAMES})?`)],
  ["statement", pattern(`(?:(${NAMES}) *:=)?`)],
];
const GROUP_MEMBER = pattern(NAMES);

/** A short comment that labels a version. A doc comment such as `// New returns a queue` goes on differently. */
const VERSION_LABEL =
  /^\/[/*][\s=*#-]*(?:(?:the|my) )?(?:before|after|old|new|original|fixed|wrong|right|correct|bad|good|broken|working|works|vs|versus|or|instead|changed to|now|(?:this )?(?:works|fails|does ?n.?t work)|(?:version|option|attempt|variant|v) ?\w)(?: (?:version|code|way|one))?(?:[\s=*#/.-]*$| ?[:(,])/i;

export function declarationsOf(lines: readonly CodeLine[], file: number): Declaration[] {
  const declarations: Declaration[] = [];
  let packageName = "main";
  let isGroup = false;
  let lead: string | undefined;
  lines.forEach((line, at) => {
    const code = line.masked.trim().slice(0, 500);
    const last = declarations.at(-1);
    lead = line.lead ?? lead;
    if (line.depth > 0 || line.inLiteral) {
      if (last) last.to = at + 1;
      if (isGroup && line.depth === 1) last?.names.push(...namesIn(GROUP_MEMBER.exec(code)?.[0]));
    } else if (code === "") {
      if (VERSION_LABEL.test(line.text.trim().slice(0, 200))) lead = `${lead ?? ""} instead`;
    } else {
      const [kind, head] = HEADS.find(([, candidate]) => candidate.test(code)) ?? [];
      const [, first, second] = head?.exec(code) ?? [];
      if (kind === "package") packageName = first ?? packageName;
      const names = kind === "package" ? [] : second ? [`${first ?? ""}.${second}`] : namesIn(first);
      isGroup = (kind === "type" || kind === "value") && first === undefined;
      const from = last?.to ?? 0;
      declarations.push({
        kind: kind ?? "statement",
        file,
        from,
        to: at + 1,
        package: packageName,
        names: names.filter((name) => !/^(?:init|.*\._)$/.test(name)),
        lead,
      });
      lead = undefined;
    }
  });
  const last = declarations.at(-1);
  if (last) last.to = lines.length;
  return declarations;
}

const namesIn = (list = ""): string[] => list.split(/, */).filter((name) => name !== "" && name !== "_");
