import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { packageRoot } from "../package-root.js";
import type { Citation } from "./types.js";

export interface Explanation {
  /** A rule's id, or a topic's. */
  id: string;
  kind: "rule" | "topic";
  title: string;
  /** The first paragraph, on one line. */
  summary: string;
  /** The page below its title: paragraphs, `##` headings, `go` fences, lists, code spans and links. */
  markdown: string;
  /** The links under "Further reading", best first. */
  citations: Citation[];
  /** Ways in which people ask for this page, for the search. */
  askedAs: string;
}

const RULES = path.join(packageRoot, "rules");
const TOPICS = path.join(RULES, "topics");
const cache = new Map<string, Explanation>();
let files: Map<string, string> | undefined;

function pageFiles(): Map<string, string> {
  if (files) return files;
  const folders = readdirSync(RULES, { withFileTypes: true }).filter((entry) => entry.isDirectory());
  const pages = folders.flatMap(({ name }) =>
    readdirSync(path.join(RULES, name))
      .filter((file) => file.endsWith(".md"))
      .map((file): [string, string] => [
        name === "topics" ? path.basename(file, ".md") : name,
        path.join(RULES, name, file),
      ]),
  );
  return (files = new Map(pages));
}

export function explanationOf(id: string): Explanation | undefined {
  const file = pageFiles().get(id);
  if (file === undefined) return undefined;
  let page = cache.get(id);
  if (!page)
    cache.set(id, (page = parsePage(id, path.dirname(file) === TOPICS ? "topic" : "rule", readFileSync(file, "utf8"))));
  return page;
}

export const allExplanations = (): Explanation[] => [...pageFiles().keys()].flatMap((id) => explanationOf(id) ?? []);

export const citationsOf = (id: string): Citation[] => explanationOf(id)?.citations ?? [];

function parsePage(id: string, kind: Explanation["kind"], raw: string): Explanation {
  const text = raw.replaceAll("\r\n", "\n");
  const askedAs = /<!-- asked as:([^]*?)-->/.exec(text);
  const [heading = "", ...rest] = text.replace(askedAs?.[0] ?? "", "").split("\n");
  const markdown = rest.join("\n").trim();
  const reading = markdown.split("## Further reading")[1] ?? "";
  return {
    id,
    kind,
    title: heading.replace(/^# /, ""),
    summary: (markdown.split("\n\n")[0] ?? "").replaceAll("\n", " "),
    markdown,
    citations: [...reading.matchAll(/^- \[(.+)\]\((\S+)\)$/gm)].map(([, title = "", url = ""]) => ({
      title: title.replace(/\\(.)/g, "$1"),
      url,
    })),
    askedAs: askedAs?.[1]?.trim() ?? "",
  };
}
