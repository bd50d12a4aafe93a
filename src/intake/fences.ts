/** A stretch of a message: what is inside one fence, or between two. */
export interface Block {
  lines: string[];
  /** The fence's language in lower case, or empty. Undefined outside fences. */
  tag: string | undefined;
}

interface Mark {
  pos: number;
  end: number;
  inComment: boolean;
}

/** Backticks, and the strings and comments in which they are only text. A `//` after a colon is part of a link. */
const TOKEN = /`{3,}|`[^`]*`(?!``(?!`))|"(?:[^"\\\n]|\\.){0,2000}"|'\\?["`]'|(?<!\w:)\/\/.*|(?<![/*.])\/\*(?!\.)/g;

/** After ```` ```go ```` on the code's own line, these show that `go` names the language and starts no goroutine. */
const TAG_BEFORE_CODE = /^(?:golang +|go +(?!func ?\([^()]*\) ?\{|[\w.]+\(.*\)\s*$))/i;
const TAG_ALONE = /^[ \t]*([\w+#.-]{0,30})(?:[: ](?:[\w./-]+\.\w+|title=.*|\{[\d, -]+\}))?\s*$/;

export function splitAtFences(text: string): Block[] {
  const blocks: Block[] = [];
  const marks = text.includes("```") ? marksIn(text) : [];
  let plainMarksLeft = marks.filter(({ inComment }) => !inComment).length;
  let from = 0;
  let opener: Mark | undefined;
  marks.forEach((mark, at) => {
    if (!mark.inComment) plainMarksLeft--;
    // A fence may close at the end of a comment, but only if no other mark is left to close it.
    else if (!opener || plainMarksLeft % 2 === 1 || marks[at + 1]?.inComment) return;
    blocks.push(opener ? fenced(text, opener, mark.pos) : unfenced(text.slice(from, mark.pos)));
    // A tag shows that the last fence was left open, and that this one is new.
    opener = !opener || /^(?:go|golang)\n/i.test(text.slice(mark.end, mark.end + 8)) ? mark : undefined;
    from = mark.end;
  });
  blocks.push(opener ? fenced(text, opener, text.length) : unfenced(text.slice(from)));
  return blocks;
}

function marksIn(text: string): Mark[] {
  const marks: Mark[] = [];
  const lastCommentEnd = text.lastIndexOf("*/");
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) {
    const { 0: token, index: pos } = match;
    if (token.startsWith("```")) marks.push({ pos, end: pos + token.length, inComment: false });
    else if (token === "/*" && pos + 2 <= lastCommentEnd) TOKEN.lastIndex = text.indexOf("*/", pos + 2) + 2;
    else if (token.startsWith("//") && token.includes("```") && !/^\/\/\s*```/.test(token)) {
      const end = pos + token.lastIndexOf("```") + 3;
      marks.push({ pos: end - 3, end, inComment: true });
    }
  }
  return marks;
}

const unfenced = (text: string): Block => ({ lines: text.split("\n"), tag: undefined });

function fenced(text: string, opener: Mark, end: number): Block {
  const [first = "", ...rest] = text.slice(opener.end, end).split("\n");
  const before =
    text
      .slice(Math.max(0, opener.pos - 40), opener.pos)
      .split("\n")
      .at(-1) ?? "";
  // The fence's own line shows how deep in quotes it stands, even if its code has no mark of its own there.
  const quote = /^(?:(?:>|&gt;) ?)+/.exec(before)?.[0].trimEnd();
  const lines = quote
    ? rest.map((line) => (line.startsWith(quote) ? line.slice(quote.length).replace(/^ /, "") : line))
    : rest;
  const tag = rest.length > 0 && first.length < 200 ? TAG_ALONE.exec(first)?.[1] : undefined;
  if (tag !== undefined && !/^(?:\.+|\w+\+\+|\d+)$/.test(tag.replace(/^c\+\+$/i, "cpp")))
    return { lines, tag: tag.toLowerCase() };
  const code = first.replace(TAG_BEFORE_CODE, "");
  return { lines: [code, ...lines], tag: code === first ? "" : "go" };
}
