import { calleeName, effectOf, loadedVariable, searchAfter, type Code, type Instr } from "../../../flow/index.js";
import { coreType, libraryName, UNKNOWN, type Type } from "../../../go/index.js";
import type { HandOff } from "../../results/race.js";
import { ELEMENT, ENTRY, makes, POINTEE } from "../../summaries/access-path.js";
import type { Behaviours } from "../../summaries/behaviour.js";
import { startOfArm } from "../../summaries/events.js";
import { isOwned } from "../../summaries/origins.js";
import type { Summaries } from "../../summaries/summaries.js";
import { instrOf } from "../../summaries/summary-access.js";

/** Memory that is refilled for the next message, while the receiver of the last still has a pointer to it. */
export function reusedAfterSend(summaries: Summaries): HandOff[] {
  const { code, behaviours, accesses } = summaries;
  const sends = [
    ...code.all("send").map((instr) => ({ from: instr, sent: instr.value, at: instr.node })),
    ...code
      .all("select")
      .flatMap((instr) =>
        instr.arms.flatMap(({ sent, node }, arm) => (sent ? [{ from: startOfArm(instr, arm), sent, at: node }] : [])),
      ),
  ];
  return sends.flatMap(({ from, sent, at }) => {
    const { func } = from.block;
    if (!from.block.loop || !behaviours.targets.funcs.has(func)) return [];
    return referencesIn(code, sent).flatMap((given): HandOff[] => {
      const path = behaviours.origins.ofValue(given);
      const target = path?.then(
        coreType(given.type).kind === "pointer" ? POINTEE : coreType(given.type).kind === "map" ? ENTRY : ELEMENT,
      );
      if (
        !target ||
        !isOwned(target) ||
        target.parent?.isOneOfMany ||
        (target.step === ELEMENT && !startsAtFirst(code, given))
      )
        return [];
      const writes = accesses
        .within(func)
        .filter(
          (access) =>
            access.site.kind === "write" &&
            access.locks.held.length === 0 &&
            !access.thread &&
            access.path.startsWith(target),
        );
      const refill = searchAfter(from, (instr) =>
        writes.some((write) => instrOf(write) === instr && instr.id < from.id)
          ? "found"
          : makes(instr, target.root) || replaces(instr, given) || mayHearBack(instr, behaviours)
            ? "stop"
            : undefined,
      );
      return refill ? [{ kind: "sent", given, at, use: refill }] : [];
    });
  });
}

/** The variable that was sent gets a new value, which is other memory. */
const replaces = (instr: Instr, given: Instr): boolean =>
  instr.op === "store" &&
  instr.place.kind === "variable" &&
  instr.place.variable === loadedVariable(given) &&
  (["allocate", "composite", "zero"].includes(instr.value.op) || calleeName(instr.value) === "make");

/** The pointers, slices and maps that a message is or holds. */
function referencesIn(code: Code, value: Instr): Instr[] {
  if (value.op === "box") return referencesIn(code, value.value);
  const literal = code.resolve(value);
  const struct = literal.op === "allocate" ? literal.value : literal;
  const held = struct.op === "composite" ? struct.entries.flatMap((entry) => referencesIn(code, entry.value)) : [];
  return ["pointer", "slice", "map"].includes(coreType(value.type).kind) ? [value, ...held] : held;
}

/** A slice that moves along its array sends other elements each time. */
function startsAtFirst(code: Code, written: Instr): boolean {
  const value = code.resolve(written);
  if (value.op === "slice") return !value.low && startsAtFirst(code, value.operand);
  const variable = loadedVariable(value);
  return (
    !variable ||
    code.mentionsOf(variable).every((each) => each.op !== "store" || (each.value.op === "slice" && !each.value.low))
  );
}

/** The receiver may be saying that it has finished. */
function mayHearBack(instr: Instr, { targets }: Behaviours): boolean {
  const isNews = (channel: Instr): boolean => libraryName(messageType(channel.type)) !== "time.Time";
  if (instr.op === "receive") return isNews(instr.channel);
  if (instr.op === "call")
    return (
      effectOf(instr).waits === true ||
      targets.of(instr).some(({ func }) => func.instrs.some((inner) => inner.op === "receive" || effectOf(inner).waits))
    );
  const previous = instr.block.predecessors[0]?.instrs.at(-1);
  const chosen =
    previous?.op === "branch" && previous.condition.op === "binary" && instr === instr.block.instrs[0]
      ? previous.condition.left
      : undefined;
  const select = chosen?.op === "extract" ? chosen.tuple : undefined;
  return (
    instr.op === "gap" ||
    (select?.op === "select" &&
      select.arms.some(({ channel, sent }, arm) => !sent && isNews(channel) && startOfArm(select, arm) === instr))
  );
}

function messageType(channel: Type): Type {
  const core = coreType(channel);
  return core.kind === "chan" ? core.element : UNKNOWN;
}
