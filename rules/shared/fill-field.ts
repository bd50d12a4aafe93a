import { textOf, typeNameIn, type Field, type Node } from "../../src/go/index.js";
import type { Context, FixEdits } from "../rule.js";
import { insertAfter, replace } from "./edits.js";
import { code } from "./words.js";

/** Sets a field in the one-line literal, or the `new`, that left it out. */
export function fillField({ program }: Context, origin: Node, field: Field, value: string): FixEdits | undefined {
  const type = origin.kind === "composite" ? origin.type : origin.kind === "call" ? origin.args[0] : undefined;
  const named = type && program.typeOf(type);
  const isOwner =
    named?.kind === "named" &&
    named.underlying.kind === "struct" &&
    named.underlying.fields.some(({ decl, name }) => decl === field.decl && name === field.name);
  if (!type || !typeNameIn(type) || !isOwner || textOf(origin).includes("\n")) return undefined;
  const entry = `${field.name}: ${value}`;
  const last = origin.kind === "composite" ? origin.elements.at(-1) : undefined;
  const edit = last
    ? insertAfter(last, `, ${entry}`)
    : replace(origin, `${origin.kind === "call" ? "&" : ""}${textOf(type)}{${entry}}`);
  return { title: `Set ${code(field.name)} from the start`, certain: false, edits: [edit] };
}
