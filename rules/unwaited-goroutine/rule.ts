import type { Unwaited } from "../../src/concurrency/index.js";
import { effectOf, groupBy, isMain } from "../../src/flow/index.js";
import { contains, lineOf, textOf } from "../../src/go/index.js";
import { lineAfter, lineBefore, replace } from "../shared/edits.js";
import { exitOf, nameOfFunc } from "../shared/hang-story.js";
import { addImport } from "../shared/imports.js";
import type { Context, FixEdits, Report, Rule, SpanEdit } from "../shared/rule.js";
import { freshName, isRepeatable, startsItsLine } from "../shared/syntax.js";

export const unwaitedGoroutine: Rule = {
  id: "unwaited-goroutine",
  severity: "warning",
  needsRaceAnalysis: true,
  summary: "`main` can end before a goroutine has printed what it was started for",
  *check(context) {
    // One wait at the end of `main` mends them all.
    for (const all of groupBy(context.concurrency.unwaited(), ({ exit }) => exit.block.func).values()) {
      const [first, ...others] = all.toSorted((a, b) => a.spawn.node.pos - b.spawn.node.pos);
      if (first) yield report(context, first, others);
    }
  },
};

function report(context: Context, late: Unwaited, others: readonly Unwaited[]): Report {
  const { spawn, output, exit, hasBegun } = late;
  const target = spawn.op === "call" && spawn.mode === "go" ? context.flow.code.targetOf(spawn) : undefined;
  const isCallback = spawn.op === "call" && spawn.mode !== "go" && !effectOf(spawn).signals;
  const isServer = effectOf(output).serves !== undefined;
  const name = isCallback ? "the callback" : target && !target.parent ? nameOfFunc(target) : "this goroutine";
  const statementOf = ({ spawn: start }: Unwaited): Report["at"] =>
    start.op === "call" ? start.statement : start.node;
  const at = statementOf(late);
  return {
    at,
    message: isServer
      ? "`main` returns without waiting for the server that it has started, which then stops"
      : `\`main\` can return before ${name} has ${hasBegun ? "finished" : "run"}, and its output is then lost`,
    reason:
      "A program ends as soon as `main` returns. It does not wait for other goroutines, which stop wherever they are.",
    advice: isServer
      ? "Run the server in `main` itself, or keep `main` waiting for a signal from `signal.NotifyContext`."
      : isCallback
        ? "Keep `main` waiting: for a channel that the callback closes, or, if it is to go on running, for a signal from `signal.NotifyContext`."
        : "Wait for the goroutine before `main` returns, with a `sync.WaitGroup` or a channel that it closes when it is done.",
    label: isCallback ? "returns at once" : "starts the goroutine",
    related: [
      ...others
        .slice(0, 3)
        .map((other) => ({ at: statementOf(other), label: "nor is this one waited for", follows: true })),
      { at: exitOf(exit), label: "ends the program", follows: true },
      ...(lineOf(output.node) === lineOf(at)
        ? []
        : [{ at: output.node, label: "may never get its turn", follows: true }]),
    ],
    fix: others.length === 0 ? waitAtEnd(context, late) : undefined,
  };
}

/** Possible for a `go` in `main` itself whose goroutine needs nothing more from it. */
function waitAtEnd(context: Context, { spawn, exit, canFinish }: Unwaited): FixEdits | undefined {
  const { func } = spawn.block;
  const body = func.info?.node.body?.body ?? [];
  const [outer, last] = [body.find((statement) => contains(statement, spawn.node)), body.at(-1)];
  if (spawn.op !== "call" || spawn.mode !== "go" || spawn.node.kind !== "call" || !isMain(func) || !canFinish)
    return undefined;
  const { statement, node } = spawn;
  const hasOtherWaits = func.instrs.some(
    (instr) => instr.op === "call" && (instr.mode === "defer" || instr.name.startsWith("sync.WaitGroup.")),
  );
  const imported = addImport(context.program, statement, "sync");
  if (!outer || !last || exit.node.kind !== "block" || hasOtherWaits || !startsItsLine(statement) || !imported)
    return undefined;

  const wg = freshName(func.node, "wg", "running");
  const indent = statement.source.indentAt(statement.pos);
  const [first] = node.callee.kind === "funcLit" ? node.callee.body.body : [];
  const done = `defer ${wg}.Done()`;
  let counted: SpanEdit;
  if (first && startsItsLine(first)) counted = lineBefore(first, done);
  else {
    // Inside a literal the arguments are evaluated later, so they must not change.
    const minor = (func.info && context.flow.goMinor(func.info.file)) ?? 22;
    const isSteady = spawn.args.every(
      (arg) =>
        arg.op === "constant" ||
        (arg.op === "load" &&
          arg.place.kind === "variable" &&
          context.flow.code.soleValueOf(arg.place.variable) !== undefined &&
          (minor >= 22 || arg.place.variable.role === "local")),
    );
    if (node.callee.kind !== "ident" || !isSteady || !node.args.every(isRepeatable)) return undefined;
    counted = replace(node, `func() {\n${indent}\t${done}\n${indent}\t${textOf(node)}\n${indent}}()`);
  }
  const add = `${wg}.Add(1)`;
  const declaration = `var ${wg} sync.WaitGroup`;
  const before =
    outer === statement
      ? [lineBefore(outer, `${declaration}\n${indent}${add}`)]
      : [lineBefore(outer, declaration), lineBefore(statement, add)];
  return {
    title: "Wait for it with a `sync.WaitGroup`",
    certain: false,
    edits: [...imported, ...before, counted, lineAfter(last, `${wg}.Wait()`)],
  };
}
