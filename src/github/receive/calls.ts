import type { Call } from "../payload.js";
import { markersIn } from "../record/markers.js";
import { linesOf, proseLines } from "../render/markdown.js";

const NAME = "goreview";

const COMMAND = /^ {0,3}\/(goreview)(?![\w/-])/i;
const MENTION = /(?<=^|\s)@([a-z\d][\w-]{0,60})(?:\[bot\])?(?![\w/-])/gi;

const FENCE = /```|~~~/;
const QUESTION = /^(?:explain|help)\b/i;

/** What a comment asks of us, if anything. Code and quotes ask nothing. */
export function callIn(body: string): Pick<Call, "name" | "text"> | undefined {
  // With a token, our own comments come from an ordinary user.
  const { marks, said } = markersIn(body);
  if (marks.length + said.length > 0) return undefined;

  const addresses = proseLines(body).flatMap(({ text, at }) => {
    const outsideCode = text.replace(/`[^`]+`/g, (span) => "`".repeat(span.length));
    const command = COMMAND.exec(outsideCode);
    return [...(command ? [command] : []), ...outsideCode.matchAll(MENTION)].map((match) => ({
      name: (match[1] ?? "").toLowerCase(),
      isCommand: match === command,
      at,
      start: match.index,
      end: match.index + match[0].length,
    }));
  });
  const address = addresses.find(({ name }) => name === NAME) ?? addresses[0];
  if (!address) return undefined;

  const lines = linesOf(body);
  const line = lines[address.at] ?? "";
  const rest = line.slice(address.end).replace(/^[\s,:]+/, "");
  const after = [rest, ...lines.slice(address.at + 1)].join("\n").trim();
  const whole = lines.with(address.at, line.slice(0, address.start) + rest).filter((one) => !one.startsWith(">"));
  const name = address.name === NAME ? undefined : address.name;
  if (QUESTION.test(after)) return { name, text: after };
  if (whole.some((one) => FENCE.test(one))) return { name, text: whole.join("\n").trim() };
  // A mention in passing is not a request.
  const asksForReview = address.isCommand || (address.start === 0 && /^(?:review\b.*)?$/i.test(rest));
  return asksForReview ? { name } : undefined;
}
