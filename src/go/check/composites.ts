import type { Composite } from "../syntax/ast.js";
import { toInteger } from "../types/constant.js";
import { coreType } from "../types/type-set.js";
import { UNKNOWN, type Type } from "../types/types.js";
import { checkAndTransfer } from "./assignment.js";
import { checkIndex } from "./expressions.js";
import type { Env } from "./scope.js";
import { checkType } from "./type-expressions.js";

export function checkComposite(env: Env, expr: Composite, implied: Type | undefined): Type {
  const type = expr.type ? checkType(env, expr.type) : (implied ?? UNKNOWN);
  const outer = coreType(type);
  // Inside `[]*T{...}`, `{1}` means `&T{1}`.
  const core = outer.kind === "pointer" && !expr.type ? coreType(outer.element) : outer;
  const hasGap = expr.elements.some(({ value }) => value.kind === "gap");
  let next = 0;
  let length = 0;
  for (const { key, value } of expr.elements) {
    let target: Type = UNKNOWN;
    if (core.kind === "struct") {
      const byPosition = key || core.partial || hasGap ? undefined : core.fields[next];
      target =
        (key?.kind === "ident" ? core.fields.find((field) => field.name === key.name) : byPosition)?.type ?? UNKNOWN;
    } else if (core.kind === "map") {
      if (key) checkAndTransfer(env, key, core.key, "element");
      target = core.element;
    } else if (core.kind === "slice" || core.kind === "array") {
      if (key) next = Number(toInteger(checkIndex(env, key).value) ?? NaN);
      target = core.element;
    } else if (key && key.kind !== "ident") {
      // A bare name is left alone: in a type that we cannot see, it is most likely a field's.
      checkAndTransfer(env, key, UNKNOWN, "element");
    }
    checkAndTransfer(env, value, target, "element");
    length = Math.max(length, ++next);
  }
  if (expr.type?.kind !== "arrayType" || expr.type.length || type.kind !== "array") return type;
  const counted: Type = { ...type, length: hasGap || Number.isNaN(length) ? undefined : length };
  env.program.operands.set(expr.type, { mode: "type", type: counted });
  return counted;
}
