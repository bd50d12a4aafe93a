// Tells a hang in the reader's own lines: who waits, for what, and why it never comes.
import type { Actor, Departure, Hang, Party, Position } from "../../src/concurrency/index.js";
import { outermost, shortName, type Func, type Instr } from "../../src/flow/index.js";
import { lineOf, SCRIPT_NAME, textOf, type Span } from "../../src/go/index.js";
import { clip } from "../../src/present/text.js";
import { timelineOf, toldApart } from "./timelines.js";
import type { Timeline, RelatedSpan, Report } from "./rule.js";
import { code, nameOfLock } from "./words.js";

/** So that a label with a name in it still fits beside its line. */
const MAX_NAME = 28;
const MAX_LABEL = 60;

const short = (text: string): string => code(clip(text.replaceAll("`", ""), MAX_NAME));

/** Hangs that share a waiting line or an object are one mistake. The first of them tells it, a deadlock before a leak. */
export function distinctHangs(hangs: readonly Hang[]): Hang[] {
  const told = new Set<unknown>();
  return hangs
    .toSorted((a, b) => Number(a.kind === "leak") - Number(b.kind === "leak"))
    .filter(({ parties, objects }) => {
      const keys = [...parties.map(({ instr }) => instr), ...objects];
      const isNew = !keys.some((key) => told.has(key));
      for (const key of keys) told.add(key);
      return isNew;
    });
}

export const firstFuncOf = ({ instr, calls }: Position): Func => (calls[0] ?? instr).block.func;

export function nameOfFunc(func: Func, quote = code): string {
  if (func.parent) return "the function";
  return func.name === SCRIPT_NAME ? "the main goroutine" : quote(shortName(func));
}

/** `main`, `worker`, or "a goroutine" for one that a literal starts. */
export function who(actor: Actor, article = "a"): string {
  const func = firstFuncOf(actor);
  if (actor.spawn?.how === "handler") return `${article} request`;
  if (actor.spawn?.how === "subtest") return `${article} subtest`;
  return func.parent && actor.spawn ? `${article} goroutine` : nameOfFunc(actor.spawn ? func : outermost(func), short);
}

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** The channel of a send, a receive, a `range`, a `close` or the first arm of a `select`. */
export function channelIn(instr: Instr, arm = 0): Instr | undefined {
  if (instr.op === "send" || instr.op === "receive") return instr.channel;
  if (instr.op === "select") return instr.arms[arm]?.channel;
  if (instr.op === "next") return instr.range.op === "range" ? instr.range.operand : undefined;
  return instr.op === "call" ? instr.args[0] : undefined;
}

/** What a party waits on, as the reader wrote it. */
export function subjectOfWait({ instr, needs }: Party): string {
  const name = needs.kind === "channels" ? channelIn(instr, needs.polled) : undefined;
  const written = name ? textOf(name.node) : nameOfLock(instr);
  return written === "the lock" ? written : short(written);
}

/** Reads on from "waits". */
export function waitOf(party: Party): string {
  const { needs, instr } = party;
  const subject = subjectOfWait(party);
  if (needs.kind === "parent-test") return "for the test to return";
  if (needs.kind !== "channels") return needs.kind === "cond" ? `on ${subject}` : `for ${subject}`;
  if (needs.arms.length > 1) return "in a `select`";
  if (needs.arms[0]?.channel === "pipe")
    return needs.arms[0].sends ? "to write to the pipe" : "to read the pipe to its end";
  return instr.op === "next"
    ? `for more from ${subject}`
    : `to ${needs.arms[0]?.sends ? "send on" : "receive from"} ${subject}`;
}

export const lockName = ({ instr }: Position): string =>
  nameOfLock(instr) === "the lock" ? "the lock" : short(nameOfLock(instr));

/** A `select` is shown by its keyword, and a `go` by its first line. */
function placeOf({ node }: Instr): Span {
  return node.kind === "select" ? { source: node.source, pos: node.pos, end: node.pos + "select".length } : node;
}

export const exitOf = ({ node }: Instr): Span =>
  node.kind === "block" ? { source: node.source, pos: node.end - 1, end: node.end } : node;

export function startOf({ spawn }: Actor): RelatedSpan[] {
  if (spawn?.instr.op !== "call" || spawn.how === "probe" || spawn.how === "handler") return [];
  return [{ at: spawn.instr.statement, label: spawn.how === "subtest" ? "runs the subtest" : "starts the goroutine" }];
}

/** The call, in the function that took a lock, that leads on to the wait. */
export function callUnder(party: Party, lock: Position): Instr {
  const path = [...party.calls, party.instr];
  const parting = path.findIndex((instr, at) => instr !== lock.calls[at]);
  return path[parting] ?? party.instr;
}

/** Reads on from "without". */
function answerTo(needs: Party["needs"], hasSent: boolean): string {
  if (needs.kind === "wait-group") return "calling `Done`";
  if (needs.kind === "semaphore") return "calling `Release`";
  if (needs.kind !== "channels") return "a signal";
  const [{ channel, sends } = {}] = needs.arms;
  if (channel === "pipe") return sends ? "reading or closing" : "closing";
  if (sends) return "receiving";
  return channel === "context" ? "cancelling" : `sending ${hasSent ? "more " : ""}or closing`;
}

function departureOf({ instr, endsGoroutine, arm }: Departure, { needs }: Party, hasSent = false): RelatedSpan[] {
  const [first] = needs.kind === "channels" ? needs.arms : [];
  const isPlain =
    first?.channel === "timer" || first?.channel === "nil" || (needs.kind === "channels" && needs.arms.length > 1);
  const verb = endsGoroutine ? "the goroutine ends" : "returns";
  return [
    ...(arm ? [{ at: arm, label: "takes this way instead", follows: true }] : []),
    { at: exitOf(instr), label: isPlain ? verb : `${verb} without ${answerTo(needs, hasSent)}`, follows: true },
  ];
}

const fitting = (name: string, rest: string): string => (name.length + rest.length <= MAX_LABEL ? name + rest : rest);

function stepsOf(party: Party, isFirst: boolean, hang: Hang): RelatedSpan[] {
  const wanted = hang.parties.flatMap(({ waitsFor, blockedBy }) =>
    waitsFor === party && blockedBy ? [blockedBy] : [],
  );
  const name = isFirst ? "" : `${who(party, hang.parties[0].spawn ? "another" : "a")} `;
  const [call] = party.calls;
  // Where two wait on one line, only their calls tell them apart.
  const isMirrored = hang.parties.some((other) => other !== party && other.instr === party.instr);
  return [
    ...startOf(party).map((start) =>
      isFirst || !hang.parties[0].spawn ? start : { ...start, label: "starts the other goroutine" },
    ),
    ...(call && (isFirst ? wanted.length === 0 || isMirrored : isMirrored)
      ? [{ at: call.node, label: "makes the call that leads there" }]
      : []),
    ...wanted.map((lock) => ({
      at: lock.instr.node,
      label: fitting(name, `${lock.shared ? "read-locks" : "locks"} ${lockName(lock)}`),
    })),
    ...wanted.flatMap((lock) => {
      const under = callUnder(party, lock);
      return under === party.instr ? [] : [{ at: under.node, label: "calls this with the lock held" }];
    }),
    { at: placeOf(party.instr), label: fitting(wanted.length > 0 ? "" : name, `waits ${waitOf(party)}`) },
  ].map((step) => (isFirst ? step : { ...step, follows: true }));
}

function originOf({ needs }: Party): RelatedSpan[] {
  if (needs.kind === "wait-group")
    return needs.adds.slice(0, 2).map(({ node }) => ({ at: node, label: "adds to the counter" }));
  if (needs.kind === "cond")
    return needs.missed ? [{ at: needs.missed.node, label: "signals before this wait begins" }] : [];
  const [arm, other] = needs.kind === "channels" ? needs.arms : [];
  if (!arm?.made || other) return [];
  const buffer = arm.capacity === 0 ? "has no buffer" : `has room for ${arm.capacity}`;
  return [
    {
      at: arm.made.node,
      label: arm.channel === "plain" ? (arm.sends ? buffer : "makes the channel") : `makes the ${arm.channel}`,
    },
  ];
}

/** Those that wait, and those that left `stranded` waiting. One that was started stands to the right. */
function timelinesOf({ parties, departures }: Hang, stranded: Party): Timeline[] {
  const waiting = parties.map((party) => {
    const held = parties.flatMap(({ waitsFor, blockedBy }) => (waitsFor === party && blockedBy ? [blockedBy] : []));
    const locks = held.map((lock) => ({
      instr: lock.instr,
      label: `${lock.shared ? "read-locks" : "locks"} ${lockName(lock)}`,
    }));
    const wait = { at: placeOf(party.instr), label: `waits ${waitOf(party)}`, role: "wait" as const };
    return { actor: party, timeline: timelineOf(party, locks, [wait]) };
  });
  const senders =
    stranded.needs.kind === "channels" ? stranded.needs.arms.flatMap((arm) => (arm.sends ? [] : arm.senders)) : [];
  const gone = departures.map((departure) => {
    const send = senders.find(({ spawn }) => spawn?.instr === departure.spawn?.instr);
    const earlier = send && departure.endsGoroutine ? [{ instr: send.instr, label: "sends" }] : [];
    return {
      actor: departure,
      timeline: timelineOf(departure, earlier, departureOf(departure, stranded, earlier.length > 0)),
    };
  });
  const all = [...waiting, ...gone].sort((a, b) => Number(!b.actor.spawn) - Number(!a.actor.spawn));
  return toldApart(all.map(({ timeline }) => timeline));
}

/** Every party's lines, each line once. `at` is the instruction of the first party that the finding stands on. */
export function storyOf(
  hang: Hang,
  at: Instr = hang.parties[0].instr,
): Pick<Report, "at" | "label" | "related" | "goroutines" | "causes"> {
  const { parties, departures, abandoned, objects } = hang;
  const [first] = parties;
  const last = parties.find(({ waitsFor }) => !waitsFor) ?? first;
  const steps: RelatedSpan[] = [
    ...originOf(first),
    ...(abandoned ? [{ at: abandoned.lock.instr.node, label: `locks ${lockName(abandoned.lock)}` }] : []),
    ...(abandoned?.exit ? [{ at: exitOf(abandoned.exit), label: "returns with it still locked" }] : []),
    ...parties.flatMap((party) => stepsOf(party, party === first, hang)),
    ...departures.flatMap((departure) => departureOf(departure, last)),
  ];
  const lineKey = ({ source, pos, end }: Span): string => `${source.path}:${lineOf({ source, pos, end })}`;
  const own = placeOf(at);
  const ownStep = steps.findIndex((step) => lineKey(step.at) === lineKey(own));
  const shown = new Set([lineKey(own)]);
  const related = steps
    .map((step, index) => (at !== first.instr && index > ownStep ? { ...step, follows: true } : step))
    .filter((step) => !shown.has(lineKey(step.at)) && shown.add(lineKey(step.at)));
  return {
    at: own,
    label: at === first.instr ? `waits ${waitOf(first)}` : "calls this with the lock held",
    related,
    goroutines: timelinesOf(hang, last),
    causes: [...parties.flatMap(({ blockedBy }) => blockedBy?.instr ?? []), ...objects.filter(isDeclaration)],
  };
}

/** What `copied-lock` blames. */
const isDeclaration = (object: unknown): boolean => typeof object === "object" && object !== null && "role" in object;
