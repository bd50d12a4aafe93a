// What authors say about locking in names and comments. Only whole words count; docs/races.md lists them.
import { outermost, shortName, type Func } from "../../flow/index.js";
import { textOf, type Span, type TypeSpec } from "../../go/index.js";
import { oncePer } from "../../remember.js";

const LOCKED_BY_NAME =
  /(?:^|[a-z\d_])(?:Locked|NoLock|Nolock|Unlocked|Unsafe|WithoutLock|LockHeld)$|^(?:locked|unsafe|unlocked|Unsafe)(?![a-z])|_locked$/;

const LOCK = String.raw`\S*(?:lock|mutex|mu|mtx|mux)\b`;

const CALLER_LOCKS = new RegExp(
  [
    String.raw`\b(?:must|should|needs? to|has to|have to|expected to|assumed to|required to) (?:\w+ ){0,2}(?:hold|held|lock|locked|acquired?|own)\b`,
    String.raw`\bcallers? (?:\w+ ){0,3}(?:holds?|holding|locks?|locking|locked|acquires?|synchroni[sz]\w+)\b`,
    String.raw`\b(?:with|while|under|holding|assumes?|requires?|expects?|inside|within) (?:\S+ ){0,4}?(?:held|locked|${LOCK})`,
    String.raw`${LOCK} (?:is |be )?(?:already )?(?:held|acquired|taken)\b`,
    String.raw`\b(?:does not|doesn't|do not|don't|without|no) (?:\w+ ){0,2}(?:lock|locks|locking|locked)\b`,
  ].join("|"),
  "i",
);

const SAFE = String.raw`(?:(?:thread|goroutine|concurren\w+)[ -]?safe|safe (?:for|to|from|in|when|under) (?:\S+ ){0,4}?(?:concurren\w+|goroutines|threads|parallel))`;

const NOT_CONCURRENT = new RegExp(
  [
    String.raw`(?:\bnot|n't|\bnon|\bun)[ -]?(?:\w+ ){0,2}${SAFE}`,
    String.raw`(?:\bnot|n't|\bnever|\bcannot) (?:\S+ ){0,6}(?:concurrently|in parallel|simultaneously)\b`,
    String.raw`\bsingle[ -](?:threaded|thread|goroutine)\b|\b(?:same|one) goroutine\b`,
    String.raw`(?<!not (?:be )?)\b(?:call|called|set|used|invoked|done) (?:\S+ ){0,3}(?:before|prior to)\b`,
    String.raw`\b(?:only|must|should) (?:(?!not)\w+ ){0,4}(?:after|once)\b`,
    String.raw`\bonly (?:\S+ ){0,4}(?:tests?|testing)\b|\bfor (?:tests|testing)\b`,
  ].join("|"),
  "i",
);

/** It must be said of the declaration itself, in a sentence that begins with its name or with "it". */
const CONCURRENT = new RegExp(
  String.raw`(?:^|\. )(?:([\w.]+)|(?:an?|the|this|all) (?:\w+ )?\w+) (?:(?:is|are) (?:\w+ ){0,2}${SAFE}|(?:(?:may|can|will) be|is|are|gets) (?:called|used|accessed|run) (?:\S+ ){0,4}(?:concurrently|simultaneously|(?:from|by) (?:many|multiple|several) goroutines))`,
  "i",
);

/** The comment lines right above a piece of code, as one line. */
function docOf({ source, pos }: Span): string {
  const lines: string[] = [];
  for (let line = source.lineOf(pos) - 1; line > 0; line--) {
    const text = source.text.slice(source.lineStart(line), source.lineStart(line + 1)).trim();
    if (!text.startsWith("//")) break;
    lines.unshift(text.slice(2).trim());
  }
  return lines.join(" ");
}

/** Whether a function's name or comment says that its caller locks, or that it does not run beside other calls. */
export const leavesLockingToCaller = oncePer((inner: Func): boolean => {
  const func = outermost(inner);
  const doc = docOf(func.node);
  return (
    LOCKED_BY_NAME.test(shortName(func)) ||
    CALLER_LOCKS.test(doc) ||
    ALREADY_GUARDED.test(doc) ||
    NOT_CONCURRENT.test(doc)
  );
});

const ALREADY_GUARDED = /\balready (?:guarded|protected|locked|held|holds?)\b/i;

/** Whether the comment above a line says that a lock is held there. */
export const saysItIsGuarded = (code: Span): boolean => ALREADY_GUARDED.test(docOf(code));

export const deniesConcurrency = (declaration: Span): boolean => NOT_CONCURRENT.test(docOf(declaration));

/** An interface's comment on a method holds for all that implement it. */
export const restrictsMethod = ({ type }: TypeSpec, method: string): boolean =>
  type.kind === "interfaceType" &&
  type.members.some((member) => member.names[0]?.name === method && deniesConcurrency(member));

export function promisesConcurrency(declaration: Span): boolean {
  const promise = CONCURRENT.exec(docOf(declaration));
  if (!promise || deniesConcurrency(declaration)) return false;
  // A sentence about a parameter, such as a callback, promises nothing for the function.
  const [, subject] = promise;
  const parameters = /^func\s*(?:\([^)]*\)\s*)?\w+(.*)/.exec(textOf(declaration))?.[1] ?? "";
  return !parameters.split(/[(,]\s*/).some((parameter) => parameter.startsWith(`${subject ?? ""} `));
}

const SETS_UP = /^(?:[Ii]nit|[Ii]nitiali[sz]e|[Ss]et[Uu]p|[Cc]onfigure|[Nn]ew)(?![a-z])/;

/** When someone asks whether code is safe for goroutines, they do not mean the function that they call once, first. */
export const setsUpByName = (func: Func): boolean => SETS_UP.test(shortName(func));
